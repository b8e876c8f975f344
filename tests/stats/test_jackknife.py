import numpy as np
import pytest

from catlib.stats.errors import DataError
from catlib.stats.jackknife import jackknife


def test_leaving_out_single_draws_gives_the_usual_error_of_a_mean():
    x = np.random.default_rng(1).exponential(size=30)
    found = jackknife(lambda kept: {"mean": x[kept].mean()}, 30).loc["mean"]
    assert found.tolist() == pytest.approx([x.mean(), x.std(ddof=1) / np.sqrt(30)])


def test_error_of_a_normal_deviation():
    x = np.random.default_rng(1).normal(size=20_000)
    found = jackknife(lambda kept: {"sd": x[kept].std()}, x.size, 200)
    assert found.loc["sd", "standard_error"] == pytest.approx(1 / np.sqrt(2 * x.size), rel=0.15)


def test_a_figure_that_hangs_on_one_draw_has_no_error():
    found = jackknife(lambda kept: {"first": 1.0 if kept[0] else np.nan}, 10).loc["first"]
    assert found["value"] == 1
    assert np.isnan(found["standard_error"])


def test_one_draw_is_refused():
    with pytest.raises(DataError):
        jackknife(lambda kept: {"n": kept.sum()}, 1)
