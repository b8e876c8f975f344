"""A package's face: its main names and its modules, each imported when it is first used."""

import pkgutil
import sys
import time
from typing import Any

import lazy_loader

_IMPORTED_AT = time.time()  # A module that loads later may have been edited in between.


def _face(package: str, **names_by_module: str) -> Any:
    """The package's `__getattr__`, `__dir__` and `__all__`. Names are parted by spaces."""
    found = pkgutil.iter_modules(sys.modules[package].__path__)
    modules = [module.name for module in found if not module.name.startswith("_")]
    names = {module: listed.split() for module, listed in names_by_module.items()}
    return lazy_loader.attach(package, modules, names)
