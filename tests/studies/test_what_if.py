"""The page's what-if against a new run, in Chromium."""

import pytest

from tests.support.browser import opened

FIGURES = ("premium", "attaches", "exhausts")


def move(page, **terms):
    for name, value in terms.items():
        page.fill(f"#what-if-{name}", str(value))
    return [float(page.get_attribute(f"output[name={name}]", "data-value")) for name in FIGURES]


@pytest.mark.parametrize(
    ("attachment", "exhaustion", "limit"),
    [(None, None, None), (500_000, 9e6, 8e7), (10_000, 150_000, 1e7), (0, 2.5e7, 2e8)],
)
def test_a_moved_cover_costs_what_a_run_says(default_run, run_study, attachment, exhaustion, limit):
    run = first = default_run("jamaica_premium")
    if limit:
        terms = {"attachment": attachment, "exhaustion": exhaustion, "coverage_limit": limit}
        run = run_study("jamaica_premium", n_years=1000, n_resamples=20, **terms)
    results = run.results
    names = ("pure_premium", "attachment_probability", "exhaustion_probability")
    terms = {name: results[name] for name in ("attachment", "exhaustion")}
    with opened(first.folder / "report.html") as page:
        found = move(page, **terms, limit=results["coverage_limit"])
    assert found == pytest.approx([results[name] for name in names], rel=1e-3)


def test_a_moved_layer_costs_what_a_run_says(run_study):
    fixed = {"n_years": 20_000, "ccr_perils": []}
    first = run_study("portfolio_losses", **fixed, treaties=[])
    layer = {"retention": 35e6, "limit": 120e6}
    second = run_study("portfolio_losses", **fixed, treaties=[layer])
    with opened(first.folder / "report.html") as page:
        assert move(page, **layer)[0] == pytest.approx(second.results["expected_ceded"], rel=1e-3)
        curve = first.table("exceedance_curves").query("curve == 'Gross OEP'")
        start, end = curve.set_index("return_period")["loss"][[10, 50]] * (1 - 1e-6)
        assert move(page, retention=start, limit=end - start)[1:] == pytest.approx([10, 50], 1e-3)
        page.fill("#what-if-retention", "1")
        assert page.is_visible(".what-if .problem")
        assert page.inner_text("output[name=premium]") == "–"


def test_a_listed_treaty_is_found_by_moving_another(default_run):
    run, terms = default_run("reinsurance_optimisation"), {"retention": 80e6, "limit": 600e6}
    with opened(run.folder / "report.html") as page:
        assert move(page, **terms)[0] == pytest.approx(run.results["expected_ceded_2"], rel=1e-3)


def test_it_works_by_keyboard_marks_its_figures_and_resets(default_run):
    report = default_run("jamaica_premium").folder / "report.html"
    with opened(report) as page:
        marks, curve = page.locator(".what-if mark"), page.locator("polyline.original")
        before, drawn, answer = (
            move(page),
            curve.get_attribute("points"),
            page.inner_text(".summary"),
        )
        assert not marks.first.is_visible()
        page.focus("#what-if-limit")
        for key in ("Tab", "ArrowRight", "ArrowRight"):
            page.keyboard.press(key)
        assert move(page)[0] > before[0]
        assert marks.first.is_visible()
        assert curve.get_attribute("points") != drawn
        assert page.inner_text(".summary") == answer
        for key in ("Tab", "Enter"):
            page.keyboard.press(key)
        assert (move(page), marks.first.is_visible()) == (before, False)
        page.emulate_media(media="print")
        assert not page.is_visible(".what-if")
        plain = page.context.browser.new_context(java_script_enabled=False).new_page()
        plain.goto(report.resolve().as_uri())
        assert not plain.is_visible(".what-if")
        assert plain.inner_text(".summary") == answer
