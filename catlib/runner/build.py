"""From a plan to the files of a version. It touches no reports folder, so it runs anywhere."""

import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from catlib.errors import InputError
from catlib.runner.execute import Progress, execute
from catlib.runner.plan import Plan, inputs_now


def build(plan: Plan, progress: Progress | None = None) -> dict[str, bytes]:
    """Each file of the version, by its path inside the version's folder."""

    def on_cell(done: int, total: int) -> None:
        if done == 0 and "nbconvert" not in sys.modules:
            spare_thread.submit(_rehearse, plan)
        if progress:
            progress(done, total)

    with (
        tempfile.TemporaryDirectory(prefix="catlib-", ignore_cleanup_errors=True) as scratch,
        ThreadPoolExecutor(1) as spare_thread,
    ):
        outputs = Path(scratch) / "outputs"
        outputs.mkdir()
        notebook = execute(plan, Path(scratch), outputs, on_cell)
        written = sorted(path for path in outputs.rglob("*") if path.is_file())
        files = {path.relative_to(outputs).as_posix(): path.read_bytes() for path in written}
    if inputs_now(plan) != plan.inputs:
        raise InputError("An input file changed during the run, so nothing was stored. Run again.")
    from catlib.runner._version_files import version_files

    return version_files(plan, notebook, files)


def _rehearse(plan: Plan) -> None:
    """A page of one cell loads the modules and templates, while the kernel has the real cells."""
    from nbformat.v4 import new_code_cell, new_notebook

    from catlib.runner._version_files import version_files

    cells = [new_code_cell("pass", metadata={"tags": []})]
    version_files(plan, new_notebook(cells=cells, metadata={"papermill": {}}), {})
