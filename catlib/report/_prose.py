"""Prose as a template: Markdown with Jinja's `{{ values }}`, which always stay text."""

import re
from collections.abc import Mapping
from typing import Any

from jinja2 import Environment, StrictUndefined, Undefined

from catlib.markup import _masked
from catlib.report._styles import Style, as_text, styles


def environment(currency: str = "") -> Environment:
    prose = Environment(undefined=StrictUndefined, finalize=_as_written)
    prose.filters.update({name: _strict(style) for name, style in styles(currency).items()})
    return prose


def paragraphs(template: str, names: Mapping[str, Any], currency: str) -> list[str]:
    """The Markdown of each paragraph that is not empty."""
    # Only a blank line or a list item breaks a line, so that a tag may stand on a line of its own.
    flowing = re.sub(r"(?<!\n)\n(?!\n|- )", " ", re.sub(r"(?m)^[ \t]+|[ \t]+$", "", template))
    text = environment(currency).from_string(flowing).render(names)
    text = re.sub(r" +(?=[,.;:)](?:\s|$)| )", "", text)
    return [part.strip() for part in re.split(r"\n\s*\n", text) if part.strip()]


def _strict(style: Style) -> Style:
    """An unknown name fails under its own name, and not deep inside the style."""
    return lambda value, *options, **named: (
        str(value) if isinstance(value, Undefined) else style(value, *options, **named)
    )


def _as_written(value: Any) -> str:
    if callable(value) and not isinstance(value, Undefined):
        raise TypeError(f"Prose cannot show {value!r}: call it, or write table['name'].")
    return _masked(str(value) if isinstance(value, Undefined) else as_text(value))
