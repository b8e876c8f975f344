"""Waits on the processes that a test starts."""

import signal
import subprocess
import time

import psutil

from tests.support.runs import CATLIB


def start_catlib(*arguments, cwd):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    # Tests started in the background ignore Ctrl-C, and would pass that on.
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return subprocess.Popen([*CATLIB, *map(str, arguments)], cwd=cwd, **pipes)
    finally:
        signal.signal(signal.SIGINT, previous)


def wait_until(condition, seconds=180):
    deadline = time.monotonic() + seconds
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.05)
    return outcome


def waiting_kernels(gate, count=1):
    """The (kernel, parent) process ids of toy runs, once `count` of them wait at `gate`."""
    wait_until(lambda: len(list(gate.parent.glob(f"{gate.name}.*.started"))) >= count)
    markers = gate.parent.glob(f"{gate.name}.*.started")
    return [tuple(map(int, marker.name.split(".")[1:3])) for marker in markers]


def is_gone(pid):
    try:
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
