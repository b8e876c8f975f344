"""Finds misspelt names in a notebook's `%%say` cells, in the branches that no run takes too."""

import ast
import functools
import re
import symtable

import numpy as np
import pandas as pd
from jinja2 import meta, nodes
from jinja2.runtime import LoopContext

from catlib.digests import PACKAGE_DIR
from catlib.report._prose import environment

_COMMON_TYPES = (str, dict, list, range, np.ndarray, pd.DataFrame, pd.Series, pd.Index, LoopContext)


def misspelt(code_cells):
    """Names that no earlier cell sets, unknown filters, and attributes that nothing has."""
    python = [cell for cell in code_cells if not cell.startswith("%%say")]
    attributes = _library_names().union(*map(_names_in, python))
    prose, defined, unknown = environment(), set(), []
    for cell in code_cells:
        if not cell.startswith("%%say"):
            symbols = symtable.symtable(cell, "cell", "exec").get_symbols()
            defined |= {s.get_name() for s in symbols if s.is_assigned() or s.is_imported()}
            continue
        tree = prose.parse(cell)
        filters = {node.name for node in tree.find_all(nodes.Filter)} - set(prose.filters)
        own = {node.name for node in tree.find_all(nodes.Name) if node.ctx == "store"}
        unknown += filters or meta.find_undeclared_variables(tree) - defined - own
        unknown += {node.attr for node in tree.find_all(nodes.Getattr)} - attributes
    return sorted(unknown)


@functools.cache
def _library_names():
    names = set().union(*map(dir, _COMMON_TYPES))
    for path in PACKAGE_DIR.rglob("*.py"):
        names |= _names_in(path.read_text(encoding="utf-8"))
    for path in PACKAGE_DIR.rglob("*.yaml"):
        names |= set(re.findall(r"(\w+):", path.read_text(encoding="utf-8")))
    return names


def _names_in(source):
    fields = ("id", "attr", "name", "arg", "value")
    found = (getattr(node, field, None) for node in ast.walk(ast.parse(source)) for field in fields)
    return {name for name in found if isinstance(name, str)}
