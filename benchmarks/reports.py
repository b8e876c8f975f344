"""Each core study's report, with warm caches, against an empty notebook.

The empty notebook goes through papermill and nbconvert in one process, as a study does, and skips
the same optional import. That is the quickest way to run the two, and so the hardest baseline.
"""

import subprocess
import sys
import tempfile
from functools import partial

from benchmarks.harness import Measurement, best_seconds, show

CORE = ("jamaica_premium", "emanuel_vs_ccrif", "gpd_exhaustion", "cell_resolution", "copula_var")

EMPTY_NOTEBOOK = """
import sys; sys.modules["rfc3987_syntax"] = None
import nbconvert, nbformat, papermill
empty = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("pass")])
done = papermill.execute_notebook(empty, "out.ipynb", kernel_name="python3", language="python")
nbconvert.HTMLExporter().from_notebook_node(done)
"""


def measure() -> list[Measurement]:
    with tempfile.TemporaryDirectory() as folder:

        def call(*command: str) -> None:
            subprocess.run([sys.executable, *command], cwd=folder, check=True, capture_output=True)

        catlib = partial(call, "-m", "catlib")
        empty = best_seconds(partial(call, "-c", EMPTY_NOTEBOOK))

        def against_empty(name: str, *arguments: str, at_most: float | None = None) -> Measurement:
            seconds = best_seconds(partial(catlib, *arguments), repeats=2)
            detail = f"{seconds:.2f} s against {empty:.2f} s"
            return Measurement(name, seconds / empty, "times", at_most=at_most, detail=detail)

        catlib("run", *CORE)
        return [
            *(against_empty(study, "run", study, "--force", at_most=5) for study in CORE),
            against_empty("An up-to-date run", "run", CORE[0]),
            against_empty("catlib list", "list"),
        ]


if __name__ == "__main__":
    show(measure())
