import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from catlib.data import published
from catlib.errors import InputError
from catlib.exposure.sites import example_sites
from catlib.finance.site_covers import CatInBox, Gradient, WindAtLocation
from catlib.finance.site_policy import SitePolicy
from catlib.hazard.hits import Passages, find_hits
from catlib.hazard.lookup import find_storm
from catlib.hazard.tracks import KNOT_MS, atlantic_tracks
from catlib.losses.vulnerability import SiteDamage, example_curve
from tests.support.storms import storm, tracks_of

THESIS = published("corporate_parametric")
BOX = CatInBox(THESIS["box_radii_km"], THESIS["box_table"])
SITES = example_sites()
DAMAGE = SiteDamage(SITES, [example_curve()] * len(SITES), 1.0)


def passages(hit, distance_km, wind_ms):
    return Passages(max(hit) + 1, 120, np.array(hit), np.array(distance_km), np.array(wind_ms))


def random_passages(n_hits):
    rng = np.random.default_rng(1)
    hit = np.repeat(np.arange(n_hits), 2)
    return passages(hit, rng.uniform(0, 110, hit.size), rng.uniform(33, 80, hit.size))


def test_every_cell_of_the_printed_gradient_table():
    for wind_kmh, row in THESIS["gradient_percent"].items():
        ours = Gradient().share_at(wind_kmh, THESIS["gradient_distances_km"])
        assert 100 * ours == pytest.approx(row, abs=0.05 + 1e-9)


def test_the_gradient_pays_at_the_best_point():
    track = passages([0, 0, 0, 1], [6, 30, 70, 10], np.array([215, 300, 300, 170]) / 3.6)
    assert Gradient().share(track) == pytest.approx([0.5, 0])


@pytest.mark.parametrize(
    ("knots", "inner", "outer"),
    [(82, 0, 0), (83, 0.1, 0), (96, 0.3, 0.2), (112, 0.3, 0.2), (113, 0.7, 0.5), (137, 1, 1)],
)
def test_the_printed_box_table(knots, inner, outer):
    track = passages([0, 1, 2], [30, 60, 61], [knots * KNOT_MS] * 3)
    assert BOX.share(track).tolist() == [inner, outer, 0]


def test_the_best_circle_pays():
    assert BOX.share(passages([0, 0], [10, 50], np.array([100, 120]) * KNOT_MS)).tolist() == [0.5]


def test_dorian_pays_in_full_at_its_landfall_and_nothing_at_nassau():
    tracks = atlantic_tracks()
    dorian = tracks.select([find_storm(tracks, "Dorian 2019")])
    hits = find_hits(dorian, np.array([26.53, 25.05]), np.array([-77.07, -77.35]), 0, 60)
    assert BOX.share(hits.passages).tolist() == [1, 0]


def test_a_storm_that_crosses_the_circle_between_fixes_pays():
    hits = find_hits(
        tracks_of(storm(20, [-50, -54], 75)), np.array([20.1]), np.array([-52.0]), 0, 60
    )
    assert BOX.share(hits.passages).tolist() == [1]


def test_fits_recover_the_terms_that_made_the_losses():
    track, weight = random_passages(3000), np.random.default_rng(2).uniform(1, 9, 3000)
    table = [[0.05, 0.02], [0.25, 0.04], [0.6, 0.1], [0.8, 0.15], [0.9, 0.4]]
    target = CatInBox([30, 60], table).share(track)
    np.testing.assert_allclose(BOX.fitted(track, target, weight).table, table, atol=2e-3)
    fitted = Gradient().fitted(track, Gradient(150, 230, 85).share(track), weight)
    assert [fitted.start_kmh, fitted.full_kmh, fitted.radius_km] == pytest.approx(
        [150, 230, 85], abs=0.1
    )


def test_a_fitted_table_stays_in_order_against_the_data():
    track = random_passages(500)
    perverse = 1 - BOX.share(track)
    table = BOX.fitted(track, perverse, np.ones(500)).table
    assert (np.diff(table, axis=0) >= 0).all()
    assert (np.diff(table, axis=1) <= 0).all()
    assert BOX.fitted(track, perverse, np.zeros(500)) is BOX


@given(st.floats(0, 2e6), st.floats(0, 1), st.floats(0, 110))
def test_wind_at_location_plus_the_new_policy_is_the_old_policy(deductible, share, wind_ms):
    old, new = SitePolicy(deductible), SitePolicy(deductible, share)
    cover = WindAtLocation(DAMAGE, old.attachment(SITES.value), new.attachment(SITES.value))
    site, winds = np.arange(12), np.full(12, wind_ms)
    loss = DAMAGE.loss(site, winds)
    together = cover.payout(site, winds) + new.site_claims(loss, SITES.value)
    assert together == pytest.approx(np.maximum(loss - deductible, 0), abs=1e-6)


def test_a_site_of_ten_million_is_paid_three_and_a_half_per_cent_at_most():
    cover = WindAtLocation(DAMAGE, np.full(12, 150_000), 0.05 * SITES.value)
    assert SITES.value[0] == 10e6
    assert cover.payout(0, np.array([30.0, 90.0])).tolist() == [0, 350_000]
    assert cover.limit[0] == 350_000


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: CatInBox([60, 30], THESIS["box_table"]), "box_radii_km"),
        (lambda: CatInBox([30], THESIS["box_table"]), "5 rows"),
        (lambda: CatInBox([30], [[0], [0], [0], [1], [0.5]]), "never fall"),
        (lambda: CatInBox([30], [[0], [10], [30], [70], [100]]), "0 to 1"),
        (lambda: Gradient(260, 252), "gradient_start_kmh"),
        (lambda: Gradient(50, 70), "hurricane"),
        (lambda: Gradient(radius_km=200).share(random_passages(2)), "120 km"),
    ],
)
def test_bad_terms_are_refused(build, message):
    with pytest.raises(InputError, match=message):
        build()
