"""A second process that fills the disk cache, for work that threads cannot share.

It returns nothing. The caller asks the cache for the same things, and finds each one there, waits
for it, or computes it. So the results are the same if the process is slow, fails or never starts.
"""

import contextlib
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence

from catlib.threads import thread_count

# BLAS has one thread, as in a study's kernel, so that both add in the same order.
_WORK = """import gc, os, pickle, sys, threadpoolctl
gc.set_threshold(500_000)
parent = os.getppid()
sys.path[:] = pickle.load(sys.stdin.buffer)
calls = pickle.load(sys.stdin.buffer)
threadpoolctl.threadpool_limits(1, "blas")
for call in calls:
    if os.getppid() == parent:
        call()"""


@contextlib.contextmanager
def meanwhile(calls: Sequence[Callable[[], object]]) -> Iterator[None]:
    """Make `calls` in order on another core, for as long as the block lasts."""
    with contextlib.ExitStack() as stack:
        if thread_count() > 1:
            with contextlib.suppress(OSError), tempfile.TemporaryFile() as message:
                message.write(pickle.dumps(sys.path) + pickle.dumps(calls))
                message.seek(0)
                command, nowhere = [sys.executable, "-P", "-c", _WORK], subprocess.DEVNULL
                process = subprocess.Popen(command, stdin=message, stdout=nowhere, stderr=nowhere)
                stack.callback(stack.enter_context(process).kill)
        yield
