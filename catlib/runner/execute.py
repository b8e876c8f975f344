"""Runs a notebook through papermill, which is imported while the kernel starts."""

import logging
import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

from catlib.errors import InputError, RunError
from catlib.runner import _kernel
from catlib.runner.plan import Plan

if TYPE_CHECKING:
    from nbformat import NotebookNode

Progress = Callable[[int, int], None]

_INPUT_ERRORS = {"InputError", "DataError"}


def stop_kernels() -> None:
    """End this process's kernels and start no more: for an interrupt with runs in threads."""
    _kernel.stop_all()


def execute(plan: Plan, scratch: Path, outputs: Path, progress: Progress | None) -> "NotebookNode":
    """The executed notebook. Its tables and other files land in `outputs`."""
    with _kernel.started(plan.study.folder, scratch, outputs) as kernel:
        return _run_cells(plan, kernel, progress)


def _run_cells(plan: Plan, kernel: Any, progress: Progress | None) -> "NotebookNode":
    import papermill
    from nbclient.exceptions import DeadKernelError

    notebook = _without_outputs(plan.study.notebook)
    # Papermill's own reading of the parameters cell warns about lines that are fine.
    logging.getLogger("papermill").setLevel(logging.CRITICAL)

    def on_cell_start(cell: "NotebookNode", cell_index: int) -> None:
        if _kernel.stopping.is_set():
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
            km=kernel,
            shutdown_kernel="immediate",
            on_cell_start=on_cell_start,
        )
    except papermill.PapermillExecutionError as error:
        if error.ename in _INPUT_ERRORS:
            raise InputError(error.evalue) from None
        trace = re.sub(r"\x1b\[[0-9;]*m", "", "\n".join(error.traceback))
        raise RunError(
            f"{plan.study.name} failed: {error.ename}: {error.evalue}\n{trace}"
        ) from None
    except DeadKernelError:
        raise RunError(f"The kernel of {plan.study.name} died; it may lack memory.") from None


def _without_outputs(text: str) -> "NotebookNode":
    import nbformat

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
