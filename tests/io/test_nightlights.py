import logging
import sys

import numpy as np
import pandas as pd
import pytest

from catlib.exposure.countries import load_country
from catlib.io.nightlights import read_nightlights
from tests.support.files import refusal_of, write

STEP = 1 / 120
WEST, NORTH = -77.0, 18.0
LIGHT = np.arange(1.0, 25).reshape(4, 6)


def centres(shape, step):
    row, column = np.indices(shape).reshape(2, -1) + 0.5
    return NORTH - row * step, WEST + column * step


CELLS = centres(LIGHT.shape, STEP)


@pytest.fixture
def rasterio():
    return pytest.importorskip("rasterio")


@pytest.fixture
def geotiff(rasterio, tmp_path):
    def save(values, step=STEP, west=WEST, north=NORTH, crs="EPSG:4326", **more):
        place = {"crs": crs, "transform": rasterio.Affine(step, 0, west, 0, -step, north)}
        shape = {"height": len(values), "width": values.shape[1], "count": 1, "dtype": "float32"}
        with rasterio.open(tmp_path / "light.tif", "w", **place, **shape, **more) as raster:
            raster.write(values, 1)
        return tmp_path / "light.tif"

    return save


def table(folder, values, step):
    lat, lon = centres(values.shape, step)
    frame = pd.DataFrame({"lat": lat, "lon": lon, "nightlight": values.ravel()})
    return write(folder, frame[frame["nightlight"] > 0].to_csv(index=False))


@pytest.mark.parametrize("west", [WEST, WEST + 360])
def test_a_raster_on_the_same_grid(geotiff, west):
    np.testing.assert_array_equal(
        read_nightlights(geotiff(LIGHT, west=west), *CELLS), LIGHT.ravel()
    )


def test_finer_and_coarser_grids(geotiff, tmp_path):
    fine, coarse = np.arange(1.0, 97).reshape(8, 12), LIGHT[:2, :3]
    means, repeats = fine.reshape(4, 2, 6, 2).mean((1, 3)), np.kron(coarse, np.ones((2, 2)))
    for path, expected in (
        (lambda: geotiff(fine, STEP / 2), means),
        (lambda: geotiff(coarse, STEP * 2), repeats),
        (lambda: table(tmp_path, fine, STEP / 2), 4 * means),
        (lambda: table(tmp_path, coarse, STEP * 2), repeats),
    ):
        np.testing.assert_allclose(read_nightlights(path(), *CELLS), expected.ravel())


def test_a_grid_offset_by_half_a_pixel_shares_its_light(geotiff):
    wider = np.arange(28.0).reshape(4, 7)
    light = read_nightlights(geotiff(wider, west=WEST - STEP / 2), *CELLS)
    np.testing.assert_allclose(light, ((wider[:, 1:] + wider[:, :-1]) / 2).ravel())


def test_a_projected_raster(geotiff):
    metres = 6378137 * np.radians(1)
    north = 6378137 * np.arcsinh(np.tan(np.radians(NORTH)))
    path = geotiff(np.tile(LIGHT[0], (5, 1)), STEP * metres, WEST * metres, north, "EPSG:3857")
    np.testing.assert_allclose(read_nightlights(path, *CELLS), np.tile(LIGHT[0], 4))


def test_a_global_raster_is_read_by_window(rasterio, tmp_path, caplog):
    caplog.set_level(logging.INFO)
    profile = {
        "height": 21_600,
        "width": 43_200,
        "count": 1,
        "dtype": "float32",
        "crs": "EPSG:4326",
    }
    world = rasterio.Affine(STEP, 0, -180, 0, -STEP, 90)
    path = tmp_path / "world.tif"
    with rasterio.open(path, "w", **profile, transform=world, tiled=True, sparse_ok=True) as raster:
        raster.write(LIGHT, 1, window=((72 * 120, 72 * 120 + 4), (103 * 120, 103 * 120 + 6)))
    np.testing.assert_array_equal(read_nightlights(path, *CELLS), LIGHT.ravel())
    assert "Read a window of 6 by 4 pixels from world.tif." in caplog.messages


def test_no_data_and_negative_pixels_are_dark_and_counted(geotiff, caplog):
    values = LIGHT.copy()
    values[0, :3] = 255, np.nan, -0.2
    assert read_nightlights(geotiff(values, nodata=255), *CELLS)[:4].tolist() == [0, 0, 0, 4]
    assert "2 cells with no data" in caplog.text and "1 cell with a negative" in caplog.text


def test_a_table_of_lit_cells_leaves_the_others_dark(tmp_path, caplog):
    values = np.where(LIGHT > 12, LIGHT, 0)
    assert read_nightlights(table(tmp_path, values, STEP), *CELLS).tolist() == [*values.ravel()]
    assert "12 cells of 24" in caplog.text


def test_refusals(geotiff, tmp_path):
    assert "12 of the 24 lie outside" in refusal_of(read_nightlights, geotiff(LIGHT[:2]), *CELLS)
    assert "found none" in refusal_of(read_nightlights, geotiff(0 * LIGHT), *CELLS)
    cut = write(tmp_path, geotiff(LIGHT).read_bytes()[:30], "cut.tif")
    assert "damaged" in refusal_of(read_nightlights, cut, *CELLS)
    swapped = write(tmp_path, "lon,lat,nightlight\n17.99,-76.99,5\n")
    assert "swapped" in refusal_of(read_nightlights, swapped, *CELLS)


def test_without_rasterio_the_message_names_the_extra(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "rasterio", None)
    path = write(tmp_path, b"II*\0", "light.tif")
    assert "pip install rasterio" in refusal_of(read_nightlights, path, *CELLS)


def test_jamaica_is_brightest_where_people_live(rasterio, reference_data):
    path, grid = (
        reference_data / "exposure" / "jamaica-night-lights.tif",
        load_country("Jamaica").grid,
    )
    light = read_nightlights(path, grid.latitude, grid.longitude)
    with rasterio.open(path) as raster:
        sampled = np.ravel(
            [*raster.sample(zip(grid.longitude[::50], grid.latitude[::50], strict=True))]
        )
    np.testing.assert_array_equal(light[::50], sampled)
    kingston, cockpit_country = light[grid.nearest([18.0, 18.3], [-76.79, -77.68])]
    assert kingston > 60 > 10 > cockpit_country


@pytest.mark.parametrize(
    "crs",
    [
        'LOCAL_CS["site grid",UNIT["metre",1]]',
        "+proj=ortho +lat_0=-18 +lon_0=103",
        "+proj=longlat +R=3396190",
        None,
    ],
)
def test_an_unusable_projection_is_an_input_error(geotiff, crs):
    path = geotiff(LIGHT, step=1000, west=5e5, north=2e6, crs=crs)
    assert "projection" in refusal_of(read_nightlights, path, *CELLS)


def test_degrees_from_another_meridian(geotiff):
    path = geotiff(LIGHT, west=WEST - 10, crs="+proj=longlat +datum=WGS84 +pm=10")
    np.testing.assert_array_equal(read_nightlights(path, *CELLS), LIGHT.ravel())
