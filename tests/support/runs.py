"""Runs the `catlib` command as a user does."""

import json
import subprocess
import sys
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).parents[2]
CATLIB = [sys.executable, "-m", "catlib"]


def catlib(*arguments, cwd=None, env=None):
    command = [*CATLIB, *map(str, arguments)]
    return subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True, timeout=1500)


def flags(parameters):
    def as_text(value):
        return str(value) if isinstance(value, str | Path) else json.dumps(value)

    return [part for name, value in parameters.items() for part in ("-p", name, as_text(value))]


class Run:
    """The version that a successful `catlib run` printed."""

    def __init__(self, done, cwd=Path()):
        assert done.returncode == 0, done.stderr
        self.folder = (cwd / done.stdout.strip()).parent
        self.html = (self.folder / "report.html").read_text(encoding="utf-8")
        self.entries = json.loads((self.folder / "results.json").read_text())["results"]
        self.results = {name: entry["value"] for name, entry in self.entries.items()}

    def table(self, name):
        return pd.read_csv(self.folder / "tables" / f"{name}.csv")


def refused(done):
    """The message of a command that exits 2 as it should: no traceback and no output."""
    assert done.returncode == 2, done.stderr
    assert "Traceback" not in done.stderr
    assert done.stdout == ""
    return done.stderr
