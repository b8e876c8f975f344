"""Markdown to HTML. Raw HTML stays text, and formulas become MathML, which needs no network."""

import html
import itertools
import re
import string
from collections.abc import Sequence
from typing import Any
from xml.etree import ElementTree

from latex2mathml.converter import convert_to_element
from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

_OPENERS = set("([=,")
# Unicode keeps these 32 code points for a program's own use: one for each mark that Markdown reads.
_MASKS = dict(zip(string.punctuation, map(chr, range(0xFDD0, 0xFDF0)), strict=True))
_MASK = str.maketrans(_MASKS)
_UNMASK = str.maketrans({mask: html.escape(mark) for mark, mask in _MASKS.items()})


def plain(text: object) -> str:
    """`text` escaped, so that Markdown shows it exactly as written."""
    return re.sub(r"([!-/:-@\[-`{-~])", r"\\\1", " ".join(str(text).split()))


def _masked(text: str) -> str:
    """Like `plain`, but it also holds in a code span, and doing it twice does no harm."""
    return re.sub(r"\s+", " ", text).translate(_MASK)


def prose_html(markdown: str, inline: bool = False) -> str:
    """Computed prose: emphasis, code and lists. `$` is money here, and nothing becomes a link."""
    render = _PROSE.renderInline if inline else _PROSE.render
    return str(render(markdown)).translate(_UNMASK)


def cell_html(markdown: str) -> str:
    """A notebook's Markdown cell, with `$inline$` and `$$display$$` formulas."""
    return str(_CELL.render(markdown))


def _mathml(latex: str, options: dict[str, Any]) -> str:
    try:
        math = convert_to_element(latex, display="block" if options["display_mode"] else "inline")
    except Exception:  # The converter has no common error class.
        return f'<code class="unreadable-formula">{html.escape(latex)}</code>'
    for element in math.iter():
        element.text = element.text and html.unescape(element.text)
        element.attrib.pop("href", None)
        # Browsers stretch every bracket to the tallest part of the row unless told otherwise.
        if element.tag == "mo" and element.text in set("()[]{}|"):
            element.attrib.setdefault("stretchy", "false")
        if element.tag == "mi" and len(element.text or "") > 1:  # ln, exp and their like
            element.set("style", "padding: 0 .1em 0 .15em")
        # They also space a minus as a subtraction even where it is a sign.
        for before, sign in itertools.pairwise(element):
            if (
                html.unescape(sign.text or "") == "−"
                and html.unescape(before.text or "") in _OPENERS
            ):
                sign.set("form", "prefix")
    return ElementTree.tostring(math, encoding="unicode", short_empty_elements=False)


def _embedded_image(renderer: Any, tokens: Sequence[Token], index: int, *context: Any) -> str:
    token = tokens[index]
    if str(token.attrGet("src")).startswith("data:"):
        return str(renderer.image(tokens, index, *context))
    return f"[image: {html.escape(token.content)}]"


_PROSE = MarkdownIt("commonmark", {"html": False}).disable(
    ["link", "image", "autolink", "reference", "heading", "lheading", "code"]
)
_CELL = MarkdownIt("commonmark", {"html": False}).enable("table")
_CELL.use(dollarmath_plugin, renderer=_mathml, double_inline=True, allow_labels=False)
_CELL.add_render_rule("image", _embedded_image)
_CELL.add_render_rule("table_open", lambda *_: '<div class="scroll" tabindex="0"><table>')
_CELL.add_render_rule("table_close", lambda *_: "</table></div>")
