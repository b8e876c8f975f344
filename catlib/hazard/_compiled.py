"""Numba's options for the hazard's loops, and their machine code kept in catlib's cache.

Numba's own cache has no checksum, and does not notice a change to a constant in another module.
Either could give a wrong wind quietly.
"""

import contextlib
import functools
import inspect
import pickle
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
import numpy as np
from numba.core import compiler, compiler_lock, serialize

from catlib._lazy import _IMPORTED_AT
from catlib.cache import Arrays, disk_cached
from catlib.digests import PACKAGE_DIR, module_digest

# Unused wrappers take a third of the time to compile, and counting references a tenth to run.
OPTIONS: dict[str, Any] = {"error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}
INLINE: dict[str, Any] = {"forceinline": True, "no_cpython_wrapper": True}


def kept(kernel: Any) -> Callable[..., Any]:
    """`kernel`, compiled once on each machine. No other kernel may share its qualified name."""
    turn = threading.Lock()

    @functools.wraps(kernel, updated=())
    def call(*arguments: Any, **named: Any) -> Any:
        # Loading leans on Numba's inner workings. If those change, the call below compiles.
        with turn, contextlib.suppress(Exception):
            if not (kernel.overloads or named or _edited_since_import()):
                _load(kernel, tuple(map(numba.typeof, arguments)))
        return kernel(*arguments, **named)

    return call


def _edited_since_import() -> bool:
    """Old constants would then be compiled, and kept under the new source's key."""
    files = (path.stat() for path in PACKAGE_DIR.rglob("*.py"))
    return any(max(file.st_mtime, file.st_ctime) > _IMPORTED_AT for file in files)


def _load(kernel: Any, types: tuple[Any, ...]) -> None:
    @disk_cached
    def machine_code(*key: Any) -> Arrays:
        kernel.compile(types)
        return {"code": np.frombuffer(serialize.dumps(kernel.overloads[types]._reduce()), np.uint8)}

    source, target = module_digest(Path(inspect.getfile(kernel.py_func))), kernel.targetctx
    machine = sys.version, target.codegen().magic_tuple()
    code = machine_code(source, kernel.py_func.__qualname__, repr(types), machine)["code"]
    with compiler_lock.global_compiler_lock:
        if not kernel.overloads:
            target.refresh()
            kernel.add_overload(compiler.CompileResult._rebuild(target, *pickle.loads(code.data)))
