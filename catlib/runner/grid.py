"""A sweep's grid: every combination of the values given for some parameters."""

import itertools
import math
import re
from collections.abc import Iterable
from pathlib import Path

from catlib.errors import InputError
from catlib.limits import check_limit
from catlib.parameters.files import parse_yaml, read_params
from catlib.runner.plan import Setting
from catlib.runner.studies import Study
from catlib.spelling import check_name

MAX_POINTS = 10_000

Point = dict[str, Setting]


def grid_points(study: Study, file: Path | None, pairs: Iterable[tuple[str, str]]) -> list[Point]:
    """From a file of `name: [values]`, and from names with comma-separated values."""
    given = [(name, _split(name, text), Path.cwd()) for name, text in pairs]
    if file:
        paths = {name for name, parameter in study.parameters.items() if parameter.path_kind}
        given[:0] = [(*axis, file.absolute().parent) for axis in read_params(file, paths).items()]
    axes: dict[str, list[Setting]] = {}
    for name, values, base in given:
        check_name(name, study.parameters, "parameter", f" for {study.name}")
        if name in axes:
            raise InputError(f"Parameter {name} is in the grid twice.")
        if not isinstance(values, list) or not values:
            raise InputError(f"The grid needs a list of values for {name}, such as [1, 2, 3].")
        if repeated := [value for i, value in enumerate(values) if value in values[:i]]:
            raise InputError(f"The grid gives {name} the value {repeated[0]} twice.")
        axes[name] = [Setting(value, base) for value in values]
    if not axes:
        raise InputError("A sweep needs a grid: give -g NAME VALUE,VALUE or --grid FILE.yaml.")
    check_limit("points in the grid", math.prod(map(len, axes.values())), MAX_POINTS)
    return [dict(zip(axes, point, strict=True)) for point in itertools.product(*axes.values())]


def _split(name: str, text: str) -> object:
    if re.search(r"\d,0\d\d\b", text):
        raise InputError(
            f"In -g {name}, commas part the values: write 50000 or 50_000, not 50,000."
        )
    return parse_yaml(text if text.lstrip().startswith("[") else f"[{text}]", f"-g {name}")
