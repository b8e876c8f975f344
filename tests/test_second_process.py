import os
import sys
import time
from functools import partial

import numpy as np
import pandas as pd
import psutil
import pytest

from catlib._second_process import meanwhile
from catlib.cache import disk_cached
from catlib.losses.copula_fits import check_families


@disk_cached
def computed_by(task):
    return {"pid": np.array(os.getpid())}


@pytest.fixture(autouse=True)
def _two_cores_and_an_empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CATLIB_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("CATLIB_THREADS", "2")


def test_the_caller_finds_what_the_second_process_computed(tmp_path):
    with meanwhile([partial(computed_by, "first"), partial(time.sleep, 600)]):
        for _ in range(1200):
            if list(tmp_path.glob("computed_by-*.npz")):
                break
            time.sleep(0.05)
        other = int(computed_by("first")["pid"])
    assert other != os.getpid()
    assert not psutil.pid_exists(other)


def test_a_process_that_cannot_start_costs_only_time(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "executable", str(tmp_path / "no python"))
    with meanwhile([partial(computed_by, "first")]):
        assert computed_by("first")["pid"] == os.getpid()


def test_one_core_starts_no_process(monkeypatch):
    monkeypatch.setenv("CATLIB_THREADS", "1")
    before = psutil.Process().children()
    with meanwhile([partial(time.sleep, 600)]):
        assert psutil.Process().children() == before


def test_the_tests_of_fit_are_those_of_one_process(tmp_path, monkeypatch):
    rng = np.random.default_rng(1)
    losses = pd.DataFrame(np.maximum(rng.normal(size=(60, 3)) + rng.normal(size=(60, 1)), -1) + 1)
    shared = check_families(losses, 99, 1)
    monkeypatch.setenv("CATLIB_CACHE_DIR", str(tmp_path / "alone"))
    monkeypatch.setenv("CATLIB_THREADS", "1")
    assert check_families(losses, 99, 1) == shared
