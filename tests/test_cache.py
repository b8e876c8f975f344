import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pytest

from catlib import cache, digests
from catlib.cache import content_digest, disk_cached


@pytest.fixture
def counted(tmp_path, monkeypatch):
    monkeypatch.setenv("CATLIB_CACHE_DIR", str(tmp_path))
    calls = []

    @disk_cached
    def double(values, factor=2):
        calls.append(factor)
        return {"out": values * factor}

    return double, calls


def test_the_same_content_is_computed_once(counted):
    double, calls = counted
    for arguments in [(np.arange(3.0),), (np.arange(3.0), 2), (np.arange(3.0), 3)]:
        result = double(*arguments)
    assert calls == [2, 3]
    assert list(result["out"]) == [0, 3, 6]


@pytest.mark.parametrize("damage", ["empty", "cut", "flipped", "pickled", "other arrays"])
def test_a_damaged_entry_is_rebuilt(counted, tmp_path, damage):
    double, calls = counted
    double(np.arange(1000.0))
    [entry] = tmp_path.iterdir()
    good = entry.read_bytes()
    if damage == "pickled":
        np.savez(entry, out=np.array([{}], dtype=object))
    elif damage == "other arrays":
        with np.load(entry) as archive:
            arrays = dict(archive) | {"out": np.zeros(1000)}
        np.savez(entry, **arrays)
    else:
        flipped = good[:4000] + bytes([good[4000] ^ 1]) + good[4001:]
        entry.write_bytes({"empty": b"", "cut": good[:5000], "flipped": flipped}[damage])
    for _ in range(2):
        assert np.array_equal(double(np.arange(1000.0))["out"], 2 * np.arange(1000.0))
    assert len(calls) == 2


def test_an_unwritable_cache_is_skipped(counted, tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("CATLIB_CACHE_DIR", str(tmp_path / "file"))
    assert counted[0](np.ones(1))["out"] == 2


def test_a_full_cache_drops_only_its_own_entries(counted, tmp_path, monkeypatch):
    monkeypatch.setattr(cache, "MAX_CACHE_BYTES", 20_000)
    (tmp_path / "mine.npz").write_bytes(bytes(50_000))
    for factor in range(5):
        counted[0](np.ones(1000), factor)
    assert len(list(tmp_path.glob("double-*"))) == 2
    assert (tmp_path / "mine.npz").exists()


def test_different_content_has_different_digests():
    @dataclass
    class Box:
        size: int

    zeros = np.zeros(4)
    values = [1, 1.0, True, "1", None, [1], [[1], 2], [[1, 2]], {"a": 1}, Box(1), Box(2), zeros]
    values += [zeros.reshape(2, 2), zeros.astype(int), pd.Series([1.0]), pd.Series([1.0], ["a"])]
    assert len({content_digest(value) for value in values}) == len(values)
    with pytest.raises(TypeError, match="Generator"):
        content_digest(np.random.default_rng(1))


def test_the_code_digest_follows_imports(tmp_path, monkeypatch):
    package = tmp_path / "catlib"
    (package / "data").mkdir(parents=True)
    (package / "a.py").write_text("def f():\n    from catlib import (\n        b,\n    )\n")
    (package / "b.py").write_text("from catlib.c import x\n")
    digests.module_digest(digests.PACKAGE_DIR / "errors.py")  # Digests the real data first.
    monkeypatch.setattr(digests, "PACKAGE_DIR", package)

    def digest_after(name, text):
        (package / name).write_text(text)
        return digests.module_digest(package / "a.py")

    first = digest_after("c.py", "x = 1")
    assert digest_after("unrelated.py", "y = 1") == first
    assert digest_after("c.py", "x = 2") != first


def test_simultaneous_calls_compute_once(tmp_path, monkeypatch):
    monkeypatch.setenv("CATLIB_CACHE_DIR", str(tmp_path))
    calls = []

    @disk_cached
    def slow(n):
        calls.append(n)
        time.sleep(0.2)
        return {"x": np.arange(n)}

    with ThreadPoolExecutor(3) as pool:
        assert [list(found["x"]) for found in pool.map(slow, [2, 2, 2])] == [[0, 1]] * 3
    assert calls == [2]
    assert [path.suffix for path in tmp_path.iterdir()] == [".npz"]
