"""Readies a notebook's kernel for a study: its parameters, its log and its threads."""

import ast
import logging
from pathlib import Path
from typing import Any

import scipy.linalg  # noqa: F401  (loads SciPy's own BLAS, so that the limit below reaches it)
from threadpoolctl import threadpool_limits

from catlib.errors import InputError
from catlib.parameters._common import COMMON
from catlib.parameters.cell import Parameter, parse_parameters
from catlib.parameters.check import check_value
from catlib.parameters.files import locate
from catlib.spelling import check_name

_INJECTED = "# Parameters\n"


class InputLog(logging.Handler):
    """Collects what catlib says that it read, dropped and repaired.

    A record logged with `extra={"in_answer": True}` can overturn the answer, and stands in it.
    """

    def __init__(self) -> None:
        super().__init__()
        self.is_warning: dict[str, bool] = {}
        self.in_answer: list[str] = []
        logger = logging.getLogger("catlib")
        logger.handlers = [old for old in logger.handlers if not isinstance(old, InputLog)]
        logger.addHandler(self)
        logger.setLevel(logging.INFO)

    def emit(self, record: logging.LogRecord) -> None:
        self.is_warning[record.getMessage()] = record.levelno >= logging.WARNING
        if getattr(record, "in_answer", False) and record.getMessage() not in self.in_answer:
            self.in_answer.append(record.getMessage())


def fix_summation_order() -> None:
    """Threaded BLAS adds in an order that depends on the cores, which moves the last digits."""
    threadpool_limits(1, "blas")


def settle_parameters(namespace: dict[str, Any]) -> dict[str, Parameter]:
    """Check and convert the notebook's parameters in place, whatever is running it."""
    parameters, later_cells = _parameters_cell(namespace.get("In", []))
    for cell in later_cells:
        if cell.startswith(_INJECTED):
            for node in ast.walk(ast.parse(cell)):
                if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                    check_name(node.id, parameters | COMMON, "parameter")
    for name, parameter in parameters.items():
        value = check_value(parameter, namespace[name])
        if value is not None and (kind := parameter.path_kind):
            value = locate(name, value, kind, Path.cwd())
        namespace[name] = value
    return parameters


def _parameters_cell(history: list[str]) -> tuple[dict[str, Parameter], list[str]]:
    """The latest cell that ran and holds nothing but typed defaults, and the cells after it."""
    for index in reversed(range(len(history))):
        try:
            if parameters := parse_parameters(history[index]):
                return parameters, history[index + 1 :]
        except InputError:
            continue
    return {}, []
