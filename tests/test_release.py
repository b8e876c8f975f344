"""Programs and notebooks written against the released catlib keep working."""

import io
import json
import subprocess
import tarfile

import griffe
import pytest

from catlib.runner.studies import load_study
from tests.support.runs import ROOT, Run, catlib, flags

RELEASE = "9832be9"
STUDIES = sorted(path.stem for path in (ROOT / "tests/fixtures/format-1/defaults").iterdir())
SMALL = {"n_years": 5_000, "n_seasons": 2_000, "n_resamples": 20}


@pytest.fixture(scope="module")
def release(tmp_path_factory):
    command = ["git", "archive", RELEASE, "catlib", "notebooks", "reports/reference"]
    try:
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        pytest.skip(f"needs a git clone that holds commit {RELEASE}")
    folder = tmp_path_factory.mktemp("release")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    return folder


def test_the_public_api_is_intact(release):
    old, new = (
        griffe.load("catlib", search_paths=[folder], try_relative_path=False)
        for folder in (release, ROOT)
    )
    assert old.filepath != new.filepath
    # A constant may take a new value: a table of known formats grows, for one.
    breaks = [
        found.explain()
        for found in griffe.find_breaking_changes(old, new)
        if found.kind is not griffe.BreakageKind.ATTRIBUTE_CHANGED_VALUE
    ]
    assert breaks == []


@pytest.mark.parametrize("name", STUDIES)
def test_a_released_notebook_still_runs(release, tmp_path, name):
    path = release / "notebooks" / f"{name}.ipynb"
    small = {key: size for key, size in SMALL.items() if key in load_study(path).parameters}
    run = Run(catlib("run", path, "--reports", tmp_path, *flags(small)))
    assert len(run.results) > 10
    assert 'class="stderr"' not in run.html


@pytest.mark.parametrize("name", STUDIES)
def test_a_study_keeps_its_parameters_and_result_names(release, name):
    old, new = (load_study(top / "notebooks" / f"{name}.ipynb") for top in (release, ROOT))
    assert set(old.parameters) <= set(new.parameters)
    old, new = (
        json.loads((top / "reports/reference" / f"{name}.json").read_text(encoding="utf-8"))
        for top in (release, ROOT)
    )
    assert set(old["results"]) <= set(new["results"])
