"""Small notebooks for testing the runner."""

import textwrap

import nbformat

PARAMETERS = """\
n: int = 1_000  # Draws
scale: Positive = 2.0  # Scale, in USD
flag: bool = True  # A switch
label: str = "plain"  # A name
data: InputFile | None = None  # A text file
wait_for: str | None = None  # Waits until this file exists
seed: Seed = 1  # Seed
"""

# Records its results as a Report does, without the second or two that the science takes to import.
QUICK = """\
import json, os, pathlib, random, time
from IPython.display import display
from catlib.errors import InputError

if wait_for and n >= 1000:
    pathlib.Path(f"{wait_for}.{os.getpid()}.{os.getppid()}.started").touch()
    while not os.path.exists(wait_for):
        time.sleep(0.05)
if n == 13:
    raise InputError("Thirteen draws are refused.")
if n == 14:
    1 / 0
if n == 15:
    os._exit(1)
if n == 16:
    pathlib.Path(data).write_text("changed")
rng = random.Random(seed)
mean = sum(rng.gauss(scale, 1) for _ in range(n)) / n
results = {
    "mean": {"value": mean, "unit": "USD", "standard_error": n**-0.5},
    "scale": {"value": scale, "unit": "USD"},
    "text": {"value": pathlib.Path(data).read_text() if data else label, "unit": ""},
    "flag": {"value": flag, "unit": ""},
}
headlines = [{"label": "Mean", "shown": "$2", "note": ""}]
record = json.dumps({"results": results, "headlines": headlines})
print(label)
display({"text/html": "<h2>Done</h2>"}, raw=True,
        metadata={"catlib": {"role": "summary", "record": record}})
"""

FULL = """\
import logging
import numpy as np
import pandas as pd
from catlib.plots import charts
from catlib.report.report import Report, plain

report = Report("toy", globals())
draws = np.random.default_rng(seed).normal(scale, 1, n)
logging.getLogger("catlib.toy").warning("Dropped %s.", label)
report.say(f"Between $1 and $2, {plain(label)} is **strong**. Unescaped: {label}")
curves = pd.DataFrame({label: np.sort(draws), "other": np.sort(draws) + 1})
report.figure(charts.lines(curves, label, "USD", log="x"), f"Draws of {label}")
report.table(pd.DataFrame({"name": [label], label: [1 / 3]}), "draws", label)
report.result("mean", draws.mean(), "USD", standard_error=n**-0.5, headline=label)
report.result("label", label, "")
report.reproduced("A third", 0.333, 1 / 3, 0.0005, note=label)
report.comparable("Mean", 2, draws.mean(), "USD", standard_error=n**-0.5)
report.misprint("A half", 5, 0.5, note="The point is missing.")
report.answer(f"The mean of {plain(label)} is {draws.mean():.2f}.")
report.assumption("Draws are normal.")
report.finish()
"""

METHOD = r"""
## Method

The mean of $x_i < \infty$ is

$$\bar x = \frac{1}{n} \sum_{i=1}^n \left( \sqrt{\frac{x_i^2}{\alpha}} \right) (1 - p)$$
"""


def write_toy(path, code=QUICK, parameters=PARAMETERS):
    cells = [
        nbformat.v4.new_markdown_cell("# A toy\n\nWhat is the mean?\n\nIt is for tests."),
        nbformat.v4.new_code_cell("from catlib.parameters import InputFile, Positive, Seed"),
        nbformat.v4.new_code_cell(parameters, metadata={"tags": ["parameters"]}),
        nbformat.v4.new_markdown_cell(METHOD),
        nbformat.v4.new_code_cell(textwrap.dedent(code)),
    ]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel}), path)
    return path
