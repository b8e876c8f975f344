import pytest

from catlib.runner.plan import _input_digests


@pytest.mark.parametrize("side", ["light.tif.aux.xml", "light.tfw", "LIGHT.TIFW", "light.tif.msk"])
def test_a_rasters_side_file_is_part_of_the_input(tmp_path, side):
    (raster := tmp_path / "light.tif").write_bytes(b"II*\0")
    (table := tmp_path / "light.csv").write_text("a")
    (tmp_path / "other.tfw").write_text("1")
    seen = [_input_digests(raster)]
    for content in "12":
        (tmp_path / side).write_text(content)
        assert _input_digests(raster) not in seen
        seen.append(_input_digests(raster))
    assert list(seen[-1]) == ["light.tif", side]
    assert list(_input_digests(table)) == ["light.csv"]
