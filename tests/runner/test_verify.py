import json
import shutil

import pytest
import yaml

from catlib.runner.plan import gather_settings, make_plan
from catlib.runner.store import Version
from catlib.runner.studies import load_study, shipped, shipped_notebooks
from catlib.runner.verify import drift, write_reference
from tests.support.runs import ROOT, Run, catlib, refused

FORMAT_1 = ROOT / "tests/fixtures/format-1"


@pytest.fixture
def version(tmp_path):
    """A copy of a version that the first release stored."""
    shutil.copytree(FORMAT_1 / "reports", tmp_path / "reports")
    return tmp_path / "reports/pareto_tail/v0001"


def test_a_format_1_version_verifies_diffs_and_is_indexed(version, tmp_path):
    assert "match the manifest" in catlib("verify", version).stdout
    Run(catlib("run", "pareto_tail", "-f", FORMAT_1 / "params.yaml", cwd=tmp_path), tmp_path)
    assert "max_loss" in catlib("diff", "pareto_tail", cwd=tmp_path).stdout
    assert "pareto_tail/v0001/report.html" in (tmp_path / "reports/index.html").read_text()


def test_a_format_1_versions_params_still_give_its_results(version, tmp_path):
    done = catlib("run", "pareto_tail", "-f", version / "params.yaml", "--force", cwd=tmp_path)
    stored = {name: entry["value"] for name, entry in Version(version).results.items()}
    results = Run(done, tmp_path).results
    for name, value in stored.items():
        assert results[name] == (pytest.approx(value, 1e-4) if type(value) is float else value)


@pytest.mark.parametrize("path", sorted(FORMAT_1.glob("defaults/*.yaml")), ids=lambda p: p.stem)
def test_every_studys_format_1_params_are_still_taken(path):
    study = load_study(shipped_notebooks()[path.stem])
    stored = yaml.safe_load(path.read_bytes())
    values = make_plan(study, gather_settings([study], [path])).values
    assert {name: values[name] for name in stored} == stored


def test_changed_missing_and_added_files_are_named(version):
    (version / "results.json").write_text("{}")
    (version / "report.html").unlink()
    (version / "extra.txt").touch()
    (version / ".DS_Store").touch()
    done = catlib("verify", version)
    assert done.returncode == 1
    assert done.stdout.endswith(
        "report.html is missing; results.json has changed; extra.txt was added\n"
    )


def test_a_newer_format_and_a_wrong_folder_are_refused(version):
    assert "no version folder" in refused(catlib("verify", version.parent))
    (version / "manifest.json").write_text('{"format": 2}')
    assert "newer catlib" in refused(catlib("verify", version))


@pytest.mark.parametrize(("factor", "drifts"), [(1 + 1e-6, False), (1.001, True)])
def test_drift_is_told_from_rounding(version, tmp_path, factor, drifts):
    write_reference(Version(version), path := tmp_path / "reference.json")
    reference = json.loads(path.read_text())
    reference["results"]["hill_alpha"]["value"] *= factor
    path.write_text(json.dumps(reference))
    assert bool(drift(Version(version), path)) is drifts


def test_verify_counts_published_figures_and_fails_on_drift(tmp_path):
    reference = json.loads((shipped("reference") / "pareto_tail.json").read_text())
    done = catlib("verify", "pareto_tail", cwd=tmp_path)
    assert done.returncode == 0
    assert f"Published figures: {reference['published']['reproduced']} reproduced" in done.stdout
    assert not list(tmp_path.iterdir())

    reference["results"]["n_exceedances"]["value"] += 1
    (tmp_path / "pareto_tail.json").write_text(json.dumps(reference))
    done = catlib("verify", "pareto_tail", "--reference", tmp_path)
    assert done.returncode == 1
    assert "n_exceedances is" in done.stdout
