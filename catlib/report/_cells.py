"""Teaches IPython the `%%say` cell, and to skip the cells of a section that does not apply."""

import contextlib
import re
from collections.abc import Callable

from IPython import get_ipython

from catlib.errors import InputError
from catlib.parameters.cell import parse_parameters

# Starting again from the top of the notebook also ends a skipped section.
_ALWAYS_RUNS = re.compile(
    r"^(\w+\.(resume|skip_unless|finish)\(|\w+ = (\w+\.)?Report\(|from catlib\b)", re.MULTILINE
)
_NOTICE = (
    'print("Skipped: this section does not apply. Its last cell, report.resume(), ends it.")\n'
)


class Cells:
    """The latest one made takes over the kernel's cells. Outside IPython it does nothing."""

    def __init__(self, say: Callable[[str, str], None]) -> None:
        self.skipping = False
        if shell := get_ipython():
            shell.register_magic_function(lambda line, cell: say(line, cell), "cell", "say")
            transformers = shell.input_transformers_post
            transformers[:] = [old for old in transformers if not isinstance(old, Cells)] + [self]

    def __call__(self, lines: list[str]) -> list[str]:
        if not self.skipping or _ALWAYS_RUNS.search(source := "".join(lines)):
            return lines
        with contextlib.suppress(InputError):
            if parse_parameters(source):
                return lines
        return [_NOTICE]
