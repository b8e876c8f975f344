"""Each run is a process of its own, since a process loads a kernel once."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from catlib.digests import PACKAGE_DIR

RUN = """
import json, sys
from catlib import hazard
from catlib.hazard._wind_kernels import KERNELS
from catlib.hazard.wind_models import wind_model_named

storms, found = hazard.best_tracks().in_seasons([1988]), {}
for name in sys.argv[1:]:
    winds = hazard.peak_winds(storms, [18.0, 19.3], [-76.8, -81.4], wind_model_named(name))
    compiled = sum(KERNELS[name].__wrapped__.stats.cache_misses.values())
    found[name] = {"winds": winds.tolist(), "compiled": compiled}
print(json.dumps(found))
"""


def run(cache, *models):
    env = os.environ | {"CATLIB_CACHE_DIR": str(cache)}
    return json.loads(subprocess.check_output([sys.executable, "-c", RUN, *models], env=env))


@pytest.fixture(scope="module")
def compiled(tmp_path_factory):
    """Compiled apart, so that Numba gives both kernels the same serial numbers."""
    cache = tmp_path_factory.mktemp("cache")
    return cache, run(cache, "boose") | run(cache, "willoughby")


def test_a_later_process_loads_each_kernel_and_gets_its_own_winds(compiled):
    cache, first = compiled
    assert first["boose"]["winds"] != first["willoughby"]["winds"]
    assert [found["compiled"] for found in first.values()] == [1, 1]
    assert run(cache, *first) == {name: first[name] | {"compiled": 0} for name in first}


def test_damaged_machine_code_is_compiled_again(compiled, tmp_path):
    cache, first = compiled
    for entry in shutil.copytree(cache, tmp_path / "cache").glob("machine_code-*"):
        content = bytearray(entry.read_bytes())
        content[len(content) // 8] ^= 1
        entry.write_bytes(content)
    assert run(tmp_path / "cache", "boose") == {"boose": first["boose"]}


def test_a_cache_that_cannot_be_written_still_runs(compiled, tmp_path):
    (tmp_path / "file").touch()
    assert run(tmp_path / "file" / "cache", "boose") == {"boose": compiled[1]["boose"]}


def test_nothing_is_kept_if_the_source_changed_after_the_import(tmp_path):
    shutil.copytree(PACKAGE_DIR, tmp_path / "catlib", ignore=shutil.ignore_patterns("*.pyc"))
    edit = "import catlib, time; time.sleep(0.1);"  # A file's clock ticks coarsely.
    edit += "open('catlib/hazard/willoughby.py', 'a').write('STRETCH = 2')"
    env = os.environ | {"CATLIB_CACHE_DIR": str(tmp_path / "cache")}
    subprocess.run([sys.executable, "-c", edit + RUN, "boose"], cwd=tmp_path, env=env, check=True)
    assert (tmp_path / "catlib/hazard/willoughby.py").read_text("utf-8").endswith("STRETCH = 2")
    assert not list(tmp_path.glob("cache/machine_code-*"))
