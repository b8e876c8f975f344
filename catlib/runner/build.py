"""From a plan to the files of a version. It touches no reports folder, so it runs anywhere."""

import importlib
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from catlib.errors import InputError
from catlib.runner.execute import Progress, execute
from catlib.runner.plan import Plan, inputs_now

# These load while the notebook's first cells run, so that the kernel need not wait for them.
_FOR_THE_PAGE = ("catlib.runner._version_files", "nbconvert")


def build(plan: Plan, progress: Progress | None = None) -> dict[str, bytes]:
    """Each file of the version, by its path inside the version's folder."""

    def on_cell(done: int, total: int) -> None:
        if done == 0:
            for module in _FOR_THE_PAGE:
                meanwhile.submit(importlib.import_module, module)
        if progress:
            progress(done, total)

    with (
        tempfile.TemporaryDirectory(prefix="catlib-", ignore_cleanup_errors=True) as scratch,
        ThreadPoolExecutor(1) as meanwhile,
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
