import json
import subprocess
import sys

import nbformat
import numpy as np
import pandas as pd
import pytest
from markupsafe import Markup

from catlib.report.comparisons import Comparison
from catlib.report.report import Report
from catlib.report.tables import export_csv, table_html
from tests.support.browser import opened
from tests.support.runs import Run, catlib, refused
from tests.support.toy import FULL, write_toy

AWKWARD = "=<script>alert(1)</script> $\\frac{$ *a* {{7}} \"'); é \\n"


@pytest.fixture(scope="module")
def toy(tmp_path_factory):
    folder = tmp_path_factory.mktemp("toy")
    write_toy(folder / "toy.ipynb", FULL)
    return Run(catlib("run", "toy.ipynb", "-p", "label", AWKWARD, cwd=folder), folder)


def test_users_text_stays_text(toy):
    assert toy.results["label"] == AWKWARD
    assert toy.table("draws").to_dict("list") == {"name": [f"'{AWKWARD}"], f"'{AWKWARD}": [1 / 3]}
    with opened(toy.folder / "report.html") as page:
        assert page.locator("script").count() == 0
        assert page.locator(".headlines dt").inner_text() == AWKWARD
        assert f"Between $1 and $2, {AWKWARD} is strong." in page.inner_text("main")
        assert page.inner_text("li.repair") == f"Dropped {AWKWARD}."
    with opened(toy.folder.parents[1] / "index.html") as page:
        assert page.locator("script").count() == 0
        assert AWKWARD in page.inner_text("body")


def test_the_answer_comes_first_and_the_code_is_folded(toy):
    with opened(toy.folder / "report.html") as page:
        headings = page.locator("h2").all_inner_texts()
        assert headings[:3] == ["The answer", "Method", "Published against reproduced"]
        assert page.locator("nav a").all_inner_texts() == headings
        assert page.locator(".status").all_inner_texts() == ["reproduced", "comparable", "misprint"]
        assert page.evaluate("document.fonts.ready.then(f => [...f][0].status)") == "loaded"
        assert not page.locator("pre.code").first.is_visible()
        page.check("#show-code")
        assert page.locator("pre.code").first.is_visible()


def papermill(folder, params):
    write_toy(folder / "toy.ipynb", FULL)
    (folder / "p.yaml").write_text(params)
    command = [sys.executable, "-m", "papermill", "toy.ipynb", "out.ipynb", "-f", "p.yaml"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_plain_papermill_reads_values_as_the_runner_does(toy, tmp_path):
    assert papermill(tmp_path, "n: 1e3\n").returncode == 0
    outputs = nbformat.read(tmp_path / "out.ipynb", 4).cells[-1].outputs
    record = json.loads(outputs[-2].metadata.catlib.record)
    assert record["results"]["mean"] == toy.entries["mean"]


def test_plain_papermill_refuses_a_misspelt_parameter(tmp_path):
    done = papermill(tmp_path, "scael: 3\n")
    assert done.returncode == 1
    assert "Did you mean scale?" in done.stderr


def test_a_report_that_is_never_finished_is_refused(tmp_path):
    write_toy(tmp_path / "toy.ipynb", FULL.replace("report.finish()", ""))
    assert "report.finish()" in refused(catlib("run", "toy.ipynb", cwd=tmp_path))


def test_a_report_takes_no_nan_no_false_reproduction_and_no_stray_path():
    report = Report("toy", {})
    with pytest.raises(ValueError, match="x is nan"):
        report.result("x", np.float64("nan"), "")
    with pytest.raises(ValueError, match="not within"):
        report.reproduced("x", 1.0, 1.1, 0.05)
    with pytest.raises(ValueError, match="name"):
        report.attach("../x", print)


@pytest.mark.parametrize(
    ("published", "ours", "unit", "expected"),
    [
        (5.31015, 5.310151, "", ("5.31015", "5.31015")),
        (2037286, 2100000.4, "USD", ("$2,037,286", "$2,100,000")),
        (6.7, 6.5512, "a year", ("6.7 a year", "6.55 a year")),
    ],
)
def test_a_comparison_shows_the_printed_digits(published, ours, unit, expected):
    row = Comparison("x", "comparable", published, ours, unit, "", None)
    assert (row.show(published), row.show(ours)) == expected


def test_tables_show_rounded_and_export_whole(tmp_path):
    frame = pd.DataFrame({"year": [1988, 2004], "loss": [1234.567, np.nan]}, index=["a", "b"])
    assert Markup(table_html(frame, "", None, 9, "")).striptags().endswith("a19881,235 b2004–")
    assert "first 1 of 2 rows" in table_html(frame, "", {"loss": ".1f"}, 1, "t.csv")
    export_csv(frame, tmp_path / "t.csv")
    assert (tmp_path / "t.csv").read_text() == ",year,loss\na,1988,1234.567\nb,2004,\n"
