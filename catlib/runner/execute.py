"""Runs a notebook through papermill, on the Python that runs catlib."""

import contextlib
import importlib
import logging
import os
import re
import signal
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import nbformat
import papermill
from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode
from papermill.exceptions import PapermillExecutionError

from catlib.errors import InputError, RunError
from catlib.runner.plan import Plan

Progress = Callable[[int, int], None]

_INPUT_ERRORS = {"InputError", "DataError"}
_MAX_SOCKET_PATH = 90
# Imports and compiling make millions of lasting objects, which the collector would keep searching.
_LAUNCH = """import gc, sys
gc.set_threshold(50_000)
sys.path[:] = filter(None, sys.path)
from ipykernel import kernelapp
kernelapp.launch_new_instance()"""

_kernels: set[int] = set()
_stopping = threading.Event()


def stop_kernels() -> None:
    """End this process's kernels and start no more: for an interrupt with runs in threads."""
    _stopping.set()
    for pid in list(_kernels):
        _kill(pid)


def execute(plan: Plan, scratch: Path, outputs: Path, progress: Progress | None) -> NotebookNode:
    """The executed notebook. Its tables and other files land in `outputs`."""
    notebook = _without_outputs(plan.study.notebook)
    started: list[int] = []
    # Papermill's own reading of the parameters cell warns about lines that are fine.
    logging.getLogger("papermill").setLevel(logging.CRITICAL)

    def on_cell_start(cell: NotebookNode, cell_index: int) -> None:
        if _stopping.is_set():
            raise KeyboardInterrupt
        if progress:
            progress(cell_index, len(notebook.cells))

    try:
        return papermill.execute_notebook(
            notebook,
            None,
            parameters=plan.values,
            kernel_name="python3",
            language="python",
            progress_bar=False,
            request_save_on_cell_execute=False,
            start_timeout=300,
            kernel_manager_class=_kernel_manager(plan.study.folder, scratch, outputs, started),
            shutdown_kernel="immediate",
            on_cell_start=on_cell_start,
        )
    except PapermillExecutionError as error:
        if error.ename in _INPUT_ERRORS:
            raise InputError(error.evalue) from None
        trace = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))
        raise RunError(
            f"{plan.study.name} failed: {error.ename}: {error.evalue}\n{trace}"
        ) from None
    except DeadKernelError:
        raise RunError(f"The kernel of {plan.study.name} died; it may lack memory.") from None
    except BaseException:
        for pid in started:
            _kill(pid)
        raise
    finally:
        _kernels.difference_update(started)


def _without_outputs(text: str) -> NotebookNode:
    notebook = nbformat.reads(text, as_version=4)
    notebook.cells = [
        cell
        for cell in notebook.cells
        if "injected-parameters" not in cell.metadata.get("tags", [])
    ]
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs = []
    return notebook


def _kill(pid: int) -> None:
    with contextlib.suppress(OSError):
        os.kill(pid, getattr(signal, "SIGKILL", signal.SIGTERM))


def _kernel_manager(folder: Path, scratch: Path, outputs: Path, started: list[int]) -> type:
    """A manager for one run. The kernel watches its parent, so it ends if catlib is killed."""
    argv = [sys.executable, "-c", _LAUNCH, "-f", "{connection_file}"]
    environment = os.environ | {
        "CATLIB_OUTPUT_DIR": str(outputs),
        "IPYTHONDIR": str(scratch / "ipython"),
        "PYDEVD_DISABLE_FILE_VALIDATION": "1",
    }
    if cache := environment.get("CATLIB_CACHE_DIR"):
        environment["CATLIB_CACHE_DIR"] = str(Path(cache).absolute())

    # A cluster's worker is sent the notebook, and may not have its folder.
    cwd = str(folder if folder.is_dir() else scratch)

    class ThisPython(AsyncKernelManager):
        def __init__(self, **options: Any) -> None:
            super().__init__(**options, connection_file=str(scratch / "kernel.json"))
            self._kernel_spec = KernelSpec(argv=argv, language="python", display_name="catlib")
            # Socket files spare simultaneous runs the race for free ports.
            if os.name == "posix" and len(os.fsencode(scratch)) < _MAX_SOCKET_PATH:
                self.transport, self.ip = "ipc", str(scratch / "socket")

        async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
            with (scratch / "kernel.log").open("wb") as log:
                options |= {"env": environment, "cwd": cwd, "stdout": log, "stderr": log}
                await super().start_kernel(**options)
            started.append(self.provisioner.pid)  # type: ignore[union-attr]
            _kernels.update(started)
            importlib.import_module("nbconvert")  # For the page, while the kernel starts.

    return ThisPython
