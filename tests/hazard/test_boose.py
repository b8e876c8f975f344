import numpy as np
import pandas as pd
import pytest

from catlib.errors import InputError
from catlib.hazard.boose import Boose
from catlib.hazard.footprints import peak_winds
from catlib.hazard.steps import Steps
from tests.support.storms import storm, tracks_of

KM_PER_DEGREE = 111.195


@pytest.fixture
def miami(reference_data):
    return pd.read_csv(reference_data / "wind" / "hurrecon_1935_miami_site.csv")


def test_matches_hurrecon_hour_by_hour(miami):
    columns = ["latitude", "longitude", "wind_max", "rmw", "hur_spd", "hur_bear"]
    steps = Steps(np.zeros(len(miami), int), *miami[columns].to_numpy().T)
    place = miami["site_range"], np.radians(miami["site_bear"] + 180 - miami["hur_bear"])
    for gust_factor, column in ((1.0, "wind_spd"), (1.5, "gust_spd")):
        ours = Boose(friction=0.8, gust_factor=gust_factor).wind_ms(steps, *place)
        np.testing.assert_allclose(ours, miami[column], atol=1e-9)


def test_the_whole_chain_gives_hurrecons_peak(miami):
    """The file omits the site, so it is found from the nearest hour's range and bearing."""
    near = miami.loc[miami["site_range"].idxmin()]
    degrees, bearing = near["site_range"] / KM_PER_DEGREE, np.radians(near["site_bear"])
    north = near["latitude"] - degrees * np.cos(bearing)
    east = near["longitude"] - degrees * np.sin(bearing) / np.cos(np.radians(north))
    fixes = storm(*miami[["latitude", "longitude", "wind_max"]].to_numpy().T, miami.index * 1.0)
    model = Boose(friction=0.8, radius_km=75)
    ours = peak_winds(tracks_of(fixes), north, east, model, step_minutes=60)
    assert ours.item() == pytest.approx(miami["wind_spd"].max(), abs=0.1)


@pytest.mark.parametrize(("start", "right", "left"), [(10, 50, 44.852), (-20, 44.852, 50)])
def test_the_strong_side_has_the_peak_and_the_other_loses_the_forward_speed(start, right, left):
    northbound = tracks_of(storm(start + np.arange(9.0), 0, rmax_km=40))
    east = 40 / KM_PER_DEGREE / np.cos(np.radians(start + 4))
    winds = peak_winds(northbound, [start + 4] * 2, [east, -east], Boose(), step_minutes=360)
    assert winds[0] == pytest.approx([right, left], abs=0.02)


def test_profile_of_a_still_storm():
    distance_km = np.array([0, 15, 30, 60, 3000])
    winds = peak_winds(tracks_of(storm(0, 0, rmax_km=30)), [0] * 5, distance_km / 111.195, Boose(1))
    x = np.array([2, 1, 0.5, 0.01])
    assert winds[0] == pytest.approx([0, *(50 * np.sqrt(x * np.exp(1 - x)))], abs=1e-3)


@pytest.mark.parametrize(
    ("model", "own_km", "expected_km"),
    [
        (Boose(), 33, 33),
        (Boose(radius_scale=2), 33, 66),
        (Boose(radius_km=20), 33, 20),
        (Boose(), np.nan, 46.4 * np.exp(-0.0155 * 50 + 0.0169 * 20)),
    ],
)
def test_choice_of_radius(model, own_km, expected_km):
    steps = model.legs(tracks_of(storm(-20, 0, 45, rmax_km=own_km))).steps(15)
    assert steps.rmax_km == pytest.approx([expected_km])


@pytest.mark.parametrize(
    "setting", ["shape", "friction", "gust_factor", "radius_scale", "radius_km"]
)
@pytest.mark.parametrize("value", [0, np.nan, 1e4])
def test_absurd_settings_are_named(setting, value):
    with pytest.raises(InputError, match=setting):
        Boose(**{setting: value})
