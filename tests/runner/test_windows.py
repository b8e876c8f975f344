"""What goes wrong on Windows, brought about by hand."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from catlib import digests
from catlib.errors import RunError
from catlib.runner import store
from catlib.runner.build import build
from catlib.runner.plan import make_plan
from catlib.runner.studies import load_study
from catlib.runner.workers import _as_text, _build_from_text
from tests.support.runs import CATLIB, ROOT
from tests.support.toy import write_toy


def test_a_diff_survives_a_cp1252_pipe(cli, tmp_path):
    cli("run", "toy")
    cli("run", "toy", "-p", "scale", "0.001", "-p", "label", "−5 東")
    env = os.environ | {"PYTHONIOENCODING": "cp1252", "PYTHONUTF8": "0"}
    done = subprocess.run([*CATLIB, "diff", "toy"], cwd=tmp_path, env=env, capture_output=True)
    assert done.returncode == 0, done.stderr
    assert rb"-5 \u6771" in done.stdout


def with_line_ends(folder, ending):
    for path in folder.rglob("*"):
        if path.is_file() and b"\0" not in (content := path.read_bytes()):
            path.write_bytes(content.replace(b"\r\n", b"\n").replace(b"\n", ending))


@pytest.mark.parametrize("ending", [b"\r\n", b"\n"])
def test_line_ends_change_no_digest(tmp_path, ending):
    shutil.copytree(
        digests.PACKAGE_DIR, tmp_path / "catlib", ignore=shutil.ignore_patterns("*.pyc")
    )
    shutil.copytree(ROOT / "tests/fixtures/format-1/reports/pareto_tail/v0001", tmp_path / "v0001")
    notebook = Path(shutil.copy(ROOT / "notebooks/pareto_tail.ipynb", tmp_path))
    before = load_study(notebook).digest
    with_line_ends(tmp_path, ending)
    assert digests._combined(digests._files_under(tmp_path / "catlib")) == digests.library_digest()
    assert load_study(notebook).digest == before
    assert store.Version(tmp_path / "v0001").damage() == []
    (tmp_path / "v0001/params.yaml").write_bytes(b"seed: 2" + ending)
    assert store.Version(tmp_path / "v0001").damage() == ["params.yaml has changed"]


def lock(monkeypatch, method, times):
    real, refusals = getattr(Path, method), iter(range(times))

    def held(*arguments):
        if next(refusals, None) is not None:
            raise PermissionError(13, "Access is denied")
        return real(*arguments)

    monkeypatch.setattr(Path, method, held)
    monkeypatch.setattr(store, "_PAUSES_S", (0,) * 5)


def test_a_briefly_locked_rename_is_tried_again(tmp_path, monkeypatch):
    lock(monkeypatch, "rename", 3)
    lock(monkeypatch, "replace", 3)
    assert store.publish(tmp_path, "toy", {"report.html": b"whole"}).report.read_bytes() == b"whole"
    assert store.write_whole(tmp_path / "index.html", "page").read_text() == "page"


def test_a_rename_that_stays_locked_loses_no_run(tmp_path, monkeypatch):
    lock(monkeypatch, "rename", 99)
    with pytest.raises(RunError, match="unfiled"):
        store.publish(tmp_path, "toy", {"report.html": b"whole"})
    assert [path.read_bytes() for path in tmp_path.rglob("report.html")] == [b"whole"]
    assert store.versions(tmp_path, "toy") == []


def test_a_locked_temporary_file_loses_no_run(tmp_path, monkeypatch):
    real = os.unlink

    def held(path, **options):
        if str(path).endswith("kernel.log"):
            raise OSError(16, "The file is being used by another process")
        real(path, **options)

    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    monkeypatch.setattr(os, "unlink", held)
    assert "report.html" in build(make_plan(load_study(write_toy(tmp_path / "toy.ipynb")), {}))
    assert list(tmp_path.rglob("kernel.log"))


def test_a_worker_takes_a_plan_from_a_windows_folder(tmp_path):
    plan = make_plan(load_study(write_toy(tmp_path / "toy.ipynb")), {})
    text = _as_text(plan).replace(str(tmp_path), r"C:\\Users\\me")
    assert plan.fingerprint.encode() in _build_from_text(text)["manifest.json"]
