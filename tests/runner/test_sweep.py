import json
import os
import signal
import subprocess
import sys

import pandas as pd
import pytest

from tests.support.processes import is_gone, start_catlib, wait_until, waiting_kernels
from tests.support.runs import refused


def sweep_table(folder, page):
    return pd.read_csv((folder / page.strip()).with_name("sweep.csv"))


def test_a_failed_point_loses_no_other_and_workers_change_nothing(cli, tmp_path):
    (tmp_path / "grid.yaml").write_text("n: [10, 13, 1e2]\n")
    grid = ["sweep", "toy", "--grid", "grid.yaml", "-g", "scale", "1,-1", "-p", "label", "=1+1"]
    done = cli(*grid, "--workers", 3)
    assert done.returncode == 2
    table = sweep_table(tmp_path, done.stdout)
    assert list(table.version.notna()) == [True, False, False, False, True, False]
    assert table.error[2] == "Thirteen draws are refused."
    assert "greater than 0" in table.error[1]
    assert table.text[0] == "'=1+1"
    assert table.mean_standard_error[4] == 0.1
    assert "4 of 6 points failed" in (tmp_path / done.stdout.strip()).read_text()
    assert "toy/sweeps/" in (tmp_path / "reports/index.html").read_text()

    alone = sweep_table(tmp_path, cli(*grid, "--workers", 1, "--reports", "other").stdout)
    pd.testing.assert_frame_equal(table.drop(columns="version"), alone.drop(columns="version"))


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_sweep_resumes(cli, tmp_path, ending):
    gate = tmp_path / "gate"
    arguments = ["sweep", "toy", "-g", "n", "10,1000,2000", "-p", "wait_for", gate, "--workers", 1]
    process = start_catlib(*arguments, cwd=tmp_path)
    [(kernel, _)] = waiting_kernels(gate)
    wait_until((tmp_path / "reports/index.html").exists)
    process.send_signal(ending)
    assert "Traceback" not in process.communicate(timeout=60)[1]
    wait_until(lambda: is_gone(kernel), 30)
    assert [path.name for path in tmp_path.glob("reports/toy/*")] == ["v0001"]
    gate.touch()
    done = cli(*arguments)
    assert done.returncode == 0
    assert list(sweep_table(tmp_path, done.stdout).version) == ["v0001", "v0002", "v0003"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "needs a grid"),
        (["-g", "scael", "1,2"], "Did you mean scale"),
        (["-g", "n", "50,000"], "not 50,000"),
        (["-g", "n", "1,2,1"], "twice"),
        (["-g", "n", "1,2", "-p", "n", "3"], "both"),
        (["-g", "n", "1,2", "-p", "scale", "x"], "scale cannot be 'x'"),
        (["-g", "n", str(list(range(101))), "-g", "seed", str(list(range(100)))], "10,100"),
    ],
)
def test_a_bad_grid_is_refused(cli, arguments, message):
    assert message in refused(cli("sweep", "toy", *arguments))


@pytest.fixture
def cluster(tmp_path):
    """A Dask scheduler that lacks catlib, and two workers: three processes on loopback."""
    pytest.importorskip("distributed")
    contact = tmp_path / "scheduler.json"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    processes = []

    def start(*arguments):
        hide = "import sys; sys.modules['catlib'] = None;" * (arguments[0] == "scheduler")
        dask = f"{hide}from dask.__main__ import main; main()"
        command = [sys.executable, "-c", dask, *arguments, *local, "--scheduler-file", contact]
        processes.append(subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL))

    try:
        start("scheduler", "--port", "0")
        wait_until(lambda: contact.exists() and contact.read_text().rstrip().endswith("}"))
        for _ in range(2):
            start("worker", "--nthreads", "1", "--no-nanny", "--local-directory", tmp_path)
        yield json.loads(contact.read_text())["address"], [worker.pid for worker in processes[1:]]
    finally:
        for process in processes:
            process.kill()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_local_results(cli, tmp_path, cluster):
    address, workers = cluster
    gate = tmp_path / "gate"
    grid = ["sweep", "toy", "-g", "seed", "1,2,3,4,5,6", "-p", "wait_for", gate]
    process = start_catlib(*grid, "--scheduler", address, cwd=tmp_path)
    running = waiting_kernels(gate, 2)
    assert {parent for _, parent in running} == set(workers)
    kernel, worker = running[0]
    os.kill(worker, signal.SIGKILL)
    wait_until(lambda: is_gone(kernel), 30)
    gate.touch()
    page, errors = process.communicate(timeout=300)
    assert process.returncode == 0, errors
    assert len(list(tmp_path.glob("reports/toy/v*"))) == 6
    local = sweep_table(tmp_path, cli(*grid, "--reports", "local").stdout)
    assert list(sweep_table(tmp_path, page)["mean"]) == list(local["mean"])


def test_a_worker_with_other_code_or_inputs_refuses(tmp_path):
    from dataclasses import replace

    from catlib.errors import InputError, RunError
    from catlib.runner.plan import Setting, make_plan
    from catlib.runner.studies import load_study
    from catlib.runner.workers import _build_as_worker
    from tests.support.toy import write_toy

    (tmp_path / "in.txt").write_text("a")
    plan = make_plan(
        load_study(write_toy(tmp_path / "t.ipynb")), {"data": Setting("in.txt", tmp_path)}
    )
    with pytest.raises(RunError, match="different catlib"):
        _build_as_worker(replace(plan, library="other"))
    (tmp_path / "in.txt").write_text("b")
    with pytest.raises(InputError, match="same input files"):
        _build_as_worker(plan)
