import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from catlib.errors import InputError
from catlib.exposure.cells import Cells
from catlib.exposure.countries import load_country
from catlib.plots import maps
from catlib.plots.basemap import map_x


def colour_at(ax, latitude, longitude):
    canvas = FigureCanvasAgg(ax.figure)
    canvas.draw()
    x, y = ax.transData.transform((float(map_x(ax, longitude)), latitude))
    return np.asarray(canvas.buffer_rgba())[-int(y) - 1, int(x), :3].astype(int)


@pytest.mark.parametrize(
    ("extent", "land", "sea"),
    [
        ((-80, -75, 17, 19), (18.1, -77.3), (17.3, -79.0)),
        ((280, 285, 17, 19), (18.1, -77.3), (17.3, -79.0)),
        ((170, 190, 62, 70), (67.0, -178.0), (63.0, -177.0)),
        ((-180, 180, -90, 90), (-25.0, 135.0), (-40.0, -120.0)),
    ],
)
def test_land_and_sea_are_where_they_belong(extent, land, sea):
    _, ax = maps.base_map(extent)
    red, _, blue = colour_at(ax, *land)
    assert red > blue
    red, _, blue = colour_at(ax, *sea)
    assert blue > red


def test_an_upside_down_extent_is_refused():
    with pytest.raises(InputError, match="west, east, south, north"):
        maps.base_map((-75, -80, 17, 19))


@pytest.mark.parametrize(
    "longitude", [[-50.0, -49.0, -50.0, -49.0], [-50.0, -49.0, -49.71, -49.37]]
)
def test_a_field_colours_the_right_cell_on_or_off_a_grid(longitude):
    cells = Cells(range(4), [20.0, 20.0, 21.0, 21.0], longitude, np.ones(4))
    _, ax = maps.base_map(cells.extent(1))
    maps.draw_field(ax, cells, [0, 9, 0, 0], "Wind")
    brightness = [colour_at(ax, *at).sum() for at in zip(cells.latitude, longitude, strict=True)]
    assert np.argmin(brightness) == 1


def test_density_counts_each_point_once_across_180():
    _, ax = maps.base_map((170, 191, -25, -10))
    maps.draw_density(ax, [-15.5, -15.5, -20.5], [-175.5, 184.5, 175.5], "Storms")
    assert sorted(ax.collections[-1].get_array().compressed()) == [1, 2]


def test_a_track_crosses_180_without_a_jump():
    _, ax = maps.base_map((170, 190, -25, -10))
    maps.draw_tracks(ax, [([-15, -17, -20], [-176, 179, 175], [30, 50, 60])])
    assert [leg[1, 0] - leg[0, 0] for leg in ax.collections[-1].get_segments()] == [-5, -4]


def test_station_names_do_not_cover_each_other():
    figure = maps.country_map(load_country("Jamaica"))
    FigureCanvasAgg(figure).draw()
    texts = figure.axes[0].texts
    boxes = [super(type(text), text).get_window_extent() for text in texts]
    assert len(boxes) == 14
    assert all(box.count_overlaps(boxes) == 1 for box in boxes)
