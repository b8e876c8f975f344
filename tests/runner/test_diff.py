from catlib.runner.diff import against_noise
from tests.support.runs import refused
from tests.support.toy import QUICK, write_toy


def test_diff_names_what_changed_and_weighs_it_against_noise(cli, tmp_path):
    (tmp_path / "in.txt").write_text("<i>a</i>")
    cli("run", "toy")
    assert "only one version" in refused(cli("diff", "toy"))
    cli("run", "toy", "-p", "seed", 2)
    write_toy(tmp_path / "notebooks/toy.ipynb", QUICK + "\n# A change")
    cli("run", "toy", "-p", "scale", 3, "-p", "data", "in.txt")

    noise = cli("diff", "toy", "1", "v0002").stdout
    assert "within it" in noise
    assert "Results (1 of 4 changed)" in noise
    assert "Code\n  No change." in noise

    latest = cli("diff", "toy").stdout
    for text in ("exceeds it", "data: in.txt", "notebook  ", "+50%", "v0002", "v0003"):
        assert text in latest
    page = (tmp_path / latest.splitlines()[-1]).read_text()
    assert "exceeds it" in page
    assert "&lt;i&gt;a" in page
    assert "toy/diffs/v0002-v0003.html" in (tmp_path / "reports/index.html").read_text()

    assert "no version v0009" in refused(cli("diff", "toy", "1", "9"))
    assert "two versions" in refused(cli("diff", "toy", "1"))
    assert "Did you mean toy" in refused(cli("diff", "tyo"))


def test_errors_add_in_quadrature():
    old = {"value": 0, "standard_error": 3}
    assert (
        against_noise(old, {"value": 9.5, "standard_error": 4}) == "within it (1.9 standard errors)"
    )
    assert against_noise(old, {"value": -10, "standard_error": 4}).startswith("exceeds it (2.0")
    assert against_noise({"value": 0}, {"value": 1}) == "no standard error"
