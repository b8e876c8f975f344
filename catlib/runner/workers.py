"""Builds many plans at once: on this machine's cores, or on a Dask cluster."""

import json
import uuid
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import asdict
from pathlib import Path

from catlib.digests import library_digest, numerical_versions
from catlib.errors import InputError, RunError
from catlib.parameters.cell import Parameter
from catlib.runner.build import build
from catlib.runner.execute import stop_kernels
from catlib.runner.plan import Plan, inputs_now
from catlib.runner.studies import Study

# Each plan's position, with its files or with what went wrong, as it finishes.
Built = Generator[tuple[int, dict[str, bytes] | BaseException], None, None]


def build_locally(plans: Sequence[Plan], workers: int) -> Built:
    """Threads suffice, since each waits on a kernel of its own."""
    with ThreadPoolExecutor(workers) as pool:
        positions = {pool.submit(build, plan): position for position, plan in enumerate(plans)}
        try:
            for future in as_completed(positions):
                yield positions.pop(future), future.exception() or future.result()
        except BaseException:
            pool.shutdown(wait=False, cancel_futures=True)
            stop_kernels()
            raise


def build_on_cluster(plans: Sequence[Plan], address: str) -> Built:
    """The scheduler moves the points of a lost worker to the others."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: pip install distributed") from None
    try:
        client = distributed.Client(address, timeout=15, set_as_default=False)
    except (OSError, ValueError, TypeError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {address}: {error}") from None

    # A local function travels as its code, and text as itself, so the scheduler needs no catlib.
    def task(plan: str) -> dict[str, bytes] | tuple[bool, str]:
        from catlib.runner.workers import _build_from_text

        return _build_from_text(plan)

    with client:
        try:
            client.wait_for_workers(1, timeout=120)
        except TimeoutError:
            raise RunError(f"No worker joined the scheduler at {address} in two minutes.") from None
        positions = {
            client.submit(task, _as_text(plan), key=f"catlib-{uuid.uuid4().hex}"): position
            for position, plan in enumerate(plans)
        }
        for future in distributed.as_completed(list(positions), loop=client.loop):
            try:
                built = future.result()
            except Exception as error:
                built = error
            if isinstance(built, tuple):
                built = (InputError if built[0] else RunError)(built[1])
            yield positions.pop(future), built
            future.release()


def _as_text(plan: Plan) -> str:
    """As JSON, since a pickled Windows path does not load on Linux."""
    return json.dumps(asdict(plan), default=str)


def _build_from_text(text: str) -> dict[str, bytes] | tuple[bool, str]:
    """The files, or whether the fault is the user's and what it is."""
    plan = json.loads(text)
    parameters = {name: Parameter(**each) for name, each in plan["study"]["parameters"].items()}
    study = plan["study"] | {"folder": Path(plan["study"]["folder"]), "parameters": parameters}
    try:
        return _build_as_worker(Plan(**plan | {"study": Study(**study)}))
    except (InputError, RunError) as error:
        return isinstance(error, InputError), str(error)


def _build_as_worker(plan: Plan) -> dict[str, bytes]:
    """A worker with other code or other inputs would give other numbers under the same name."""
    if library_digest() != plan.library:
        raise RunError("A worker has a different catlib. Install the same one on every worker.")
    if (packages := numerical_versions()) != plan.packages:
        raise RunError(f"A worker has {packages}, but this machine has {plan.packages}.")
    if inputs_now(plan) != plan.inputs:
        raise InputError("A worker does not see the same input files at the same paths.")
    return build(plan)
