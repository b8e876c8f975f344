"""A Jupyter kernel for one run, on the Python that runs catlib."""

import contextlib
import os
import signal
import sys
import threading
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from jupyter_client.kernelspec import KernelSpec
from jupyter_client.manager import AsyncKernelManager
from jupyter_core.utils import ensure_event_loop, run_sync

_MAX_SOCKET_PATH = 90
# Imports and compiling make millions of lasting objects, which the collector would keep searching.
_LAUNCH = """import gc, sys
gc.set_threshold(500_000)
sys.path[:] = filter(None, sys.path)
from ipykernel import kernelapp
kernelapp.launch_new_instance()"""

stopping = threading.Event()
_running: set[int] = set()


def stop_all() -> None:
    stopping.set()
    for pid in list(_running):
        with contextlib.suppress(OSError):
            os.kill(pid, getattr(signal, "SIGKILL", signal.SIGTERM))


@contextlib.contextmanager
def started(folder: Path, scratch: Path, outputs: Path) -> Iterator[AsyncKernelManager]:
    """It starts up while the caller goes on. It watches its parent, and ends if that is killed."""
    environment = os.environ | {
        "CATLIB_OUTPUT_DIR": str(outputs),
        "IPYTHONDIR": str(scratch / "ipython"),
        "PYDEVD_DISABLE_FILE_VALIDATION": "1",
    }
    if cache := environment.get("CATLIB_CACHE_DIR"):
        environment["CATLIB_CACHE_DIR"] = str(Path(cache).absolute())
    # A cluster's worker is sent the notebook, and may not have its folder.
    cwd = str(folder if folder.is_dir() else scratch)
    ensure_event_loop(prefer_selector_loop=True)  # ZeroMQ cannot use Windows' default loop.
    manager = _ThisPython(scratch)
    with (scratch / "kernel.log").open("wb") as log:
        run_sync(manager.start_kernel)(env=environment, cwd=cwd, stdout=log, stderr=log)
    _running.add(pid := manager.provisioner.pid)  # type: ignore[union-attr]
    try:
        yield manager
    finally:
        _running.discard(pid)
        run_sync(manager.close)()


class _ThisPython(AsyncKernelManager):
    def __init__(self, scratch: Path) -> None:
        super().__init__(kernel_name="python3", connection_file=str(scratch / "kernel.json"))
        argv = [sys.executable, "-c", _LAUNCH, "-f", "{connection_file}"]
        argv += ["--HistoryManager.hist_file=:memory:"]
        self._kernel_spec = KernelSpec(argv=argv, language="python", display_name="catlib")
        self._clients: list[Any] = []
        # Socket files spare simultaneous runs the race for free ports.
        if os.name == "posix" and len(os.fsencode(scratch)) < _MAX_SOCKET_PATH:
            self.transport, self.ip = "ipc", str(scratch / "socket")

    def client(self, **options: Any) -> Any:
        self._clients.append(client := super().client(**options))
        return client

    async def close(self) -> None:
        """Papermill leaves open a kernel that it did not start, and its own sockets to it."""
        if self.has_kernel:
            await self.shutdown_kernel(now=True)
        for client in self._clients:
            client.stop_channels()
