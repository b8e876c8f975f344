"""The answer that opens a report."""

import html
import re

import nbformat

from catlib.runner.page import outputs_with_role


def answer(run):
    """Its headlines, paragraphs and warnings, as plain text."""
    [summary] = outputs_with_role(nbformat.read(run.folder / "notebook.ipynb", 4), "summary")
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", summary.data["text/html"])).split())
