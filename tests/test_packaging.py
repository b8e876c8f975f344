import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest
import yaml

from catlib.runner.studies import shipped_notebooks
from tests.support.runs import ROOT, Run

CONDA_NAMES = {
    "matplotlib-base": "matplotlib",
    "typing_extensions": "typing-extensions",
    "jupyter_client": "jupyter-client",
    "jupyter_core": "jupyter-core",
}


def test_environment_yml_keeps_step_with_pyproject():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    *listed, pip = yaml.safe_load((ROOT / "environment.yml").read_text())["dependencies"]
    named = {re.sub(r"^[\w-]+", lambda m: CONDA_NAMES.get(m[0], m[0]), line) for line in listed}
    extras = project["optional-dependencies"]
    needed = {*project["dependencies"], *extras["geotiff"], *extras["netcdf"]}
    assert named == needed | {f"python{project['requires-python']}", "pip"}
    assert pip == {"pip": ["--editable ."]}


def pip(*arguments):
    command = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--quiet"]
    subprocess.run([*command, "--no-build-isolation", *arguments], check=True)


def run_installed(site, folder, *arguments):
    """Runs the catlib in `site`, which comes before the checkout on the path."""
    folder.mkdir(exist_ok=True)
    env = os.environ | {"PYTHONPATH": str(site)}
    command = [sys.executable, site / "bin/catlib", *arguments]
    return subprocess.run(command, cwd=folder, env=env, capture_output=True, text=True)


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    # Through the source distribution, which must hold all that the wheel needs.
    subprocess.run([sys.executable, "-m", "build", "-n", "-o", folder, ROOT], check=True)
    return next(folder.glob("*.whl"))


def test_the_wheel_holds_the_studies_and_little_data(wheel):
    with zipfile.ZipFile(wheel) as archive:
        sizes = {entry.filename: entry.file_size for entry in archive.infolist()}
    for name in shipped_notebooks():
        assert f"catlib/bundled/notebooks/{name}.ipynb" in sizes
        assert f"catlib/bundled/reference/{name}.json" in sizes
    assert sum(size for name, size in sizes.items() if name.startswith("catlib/data/")) < 5e6
    assert not [name for name in sizes if "checkpoint" in name or name.endswith(".pyc")]


def test_a_wheel_runs_and_verifies_in_an_empty_folder(wheel, tmp_path, default_run):
    site, folder = tmp_path / "site", tmp_path / "empty"
    pip("--target", site, wheel)
    run = Run(run_installed(site, folder, "run", "jamaica_premium"), folder)
    assert run.entries == default_run("jamaica_premium").entries
    assert run_installed(site, folder, "verify", "pareto_tail").returncode == 0
    assert run_installed(site, folder, "init", ".").returncode == 0
    assert (folder / "params/jamaica_premium").is_dir()


@pytest.mark.skipif(not shutil.which("git") or not (ROOT / ".git").exists(), reason="needs git")
def test_an_install_from_git_runs_and_knows_its_commit(tmp_path):
    site, folder = tmp_path / "site", tmp_path / "empty"
    pip("--target", site, f"git+{ROOT.as_uri()}")
    run = Run(run_installed(site, folder, "run", "jamaica_premium"), folder)
    head = subprocess.check_output(["git", "rev-parse", "HEAD"], cwd=ROOT, text=True).strip()
    assert json.loads((run.folder / "manifest.json").read_text())["catlib"]["commit"] == head
    assert run.results["pure_premium"] > 0
