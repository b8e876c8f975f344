"""What a notebook calls to show and record its results."""

import json
import math
import os
import re
import textwrap
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import display
from markupsafe import Markup
from matplotlib.figure import Figure

from catlib.formats import quantity, setting
from catlib.markup import plain, prose_html
from catlib.plots.style import use_style
from catlib.report import comparisons, figures, kernel, tables
from catlib.report.comparisons import Comparison
from catlib.templating import fragment

__all__ = ["Report", "plain"]

Shown = Callable[[Any], str] | None


class Report:
    """One run of a study. Make it right after the parameters cell, and `finish` it last.

    Prose is Markdown in which `$` is money; pass users' text in it through `plain`. Captions,
    labels, notes and table cells are plain text.
    """

    def __init__(self, study: str, namespace: dict[str, Any]) -> None:
        self.study = study
        self.results: dict[str, dict[str, Any]] = {}
        self._parameters = kernel.settle_parameters(namespace)
        self._values = {name: namespace[name] for name in self._parameters}
        self._log = kernel.InputLog()
        self._headlines: dict[str, dict[str, str]] = {}
        self._comparisons: dict[str, Comparison] = {}
        self._texts: dict[str, list[str]] = {}
        folder = os.environ.get("CATLIB_OUTPUT_DIR")
        self._folder = Path(folder) if folder else None
        kernel.fix_summation_order()
        use_style()
        _show(Markup(), role="start")

    def say(self, markdown: str) -> None:
        """Show a computed paragraph here."""
        _show(_prose(markdown))

    def figure(self, figure: Any, caption: str, alt: str | None = None) -> None:
        """Show a Matplotlib figure, or the figure of some axes. `alt` describes it in words."""
        whole = figure if isinstance(figure, Figure) else np.ravel(figure)[0].figure
        _show(figures.figure_html(whole, caption, alt or caption))

    def table(
        self,
        frame: pd.DataFrame | pd.Series,
        name: str,
        caption: str,
        formats: tables.Formats = None,
        max_rows: int = 40,
    ) -> None:
        """Show a table and export it. A format is a function or a specification such as ".2f".

        `formats` maps columns to formats, or is one format for every numeric column.
        """
        frame = pd.DataFrame(frame)
        self.export(frame, name)
        _show(tables.table_html(frame, caption, formats, max_rows, f"tables/{name}.csv"))

    def export(self, frame: pd.DataFrame, name: str) -> None:
        """Store `tables/NAME.csv` in the version, without showing it."""
        self.attach(f"tables/{name}.csv", lambda path: tables.export_csv(frame, path))

    def attach(self, name: str, write: Callable[[Path], object]) -> None:
        """Store a file in the version: `write` gets its path. Only `catlib run` stores files."""
        if not re.fullmatch(r"(\w[\w.-]*/)*\w[\w.-]*", name, re.ASCII):
            raise ValueError(f"A file's name takes letters, digits, _ and -, unlike {name!r}.")
        if self._folder:
            (self._folder / name).parent.mkdir(parents=True, exist_ok=True)
            write(self._folder / name)

    def result(
        self,
        name: str,
        value: Any,
        unit: str,
        standard_error: float | None = None,
        published: Any = None,
        headline: str | None = None,
        note: str = "",
    ) -> None:
        """Record a result in results.json. With a `headline` label it opens the report too.

        `note` goes under the headline figure: "exact", say, or "synthetic data".
        """
        entry = {"value": _json_value(name, value), "unit": unit}
        remarks = [note] if note else []
        if standard_error is not None:
            entry["standard_error"] = _json_value(f"{name}'s standard error", standard_error)
        if standard_error:
            error = quantity(entry["standard_error"], unit, short=True)
            remarks.insert(0, f"± {error} (standard error)")
        if published is not None:
            entry["published"] = _json_value(name, published)
        self.results[name] = entry
        if headline:
            shown = quantity(entry["value"], unit, short=True)
            self._headlines[name] = {"label": headline, "shown": shown, "note": "; ".join(remarks)}

    def reproduced(
        self,
        label: str,
        published: float,
        ours: float,
        tolerance: float,
        unit: str = "",
        note: str = "",
        shown: Shown = None,
    ) -> None:
        """Printed inputs give the printed result, within an absolute `tolerance`; else raises."""
        if not abs(ours - published) <= tolerance:
            raise ValueError(f"{label}: {ours} is not within {tolerance} of {published}.")
        self._compare(label, "reproduced", published, ours, unit, note, shown)

    def comparable(
        self,
        label: str,
        published: float | str,
        ours: float | str,
        unit: str = "",
        note: str = "",
        shown: Shown = None,
        standard_error: float | None = None,
    ) -> None:
        """The publication's data is private, and ours stands in."""
        self._compare(label, "comparable", published, ours, unit, note, shown, standard_error)

    def misprint(
        self,
        label: str,
        published: float | str,
        ours: float | str,
        unit: str = "",
        *,
        note: str,
        shown: Shown = None,
    ) -> None:
        """The printed figure is wrong, for the reason in `note`."""
        self._compare(label, "misprint", published, ours, unit, note, shown)

    def answer(self, markdown: str) -> None:
        """Add a paragraph to the answer that opens the report."""
        self._keep("answer", markdown)

    def warning(self, markdown: str) -> None:
        """Add a box under the answer, for what a reader must know before using it."""
        self._keep("warning", markdown)

    def source(self, markdown: str) -> None:
        self._keep("Data", markdown)

    def assumption(self, markdown: str) -> None:
        self._keep("Assumptions", markdown)

    def limit(self, markdown: str) -> None:
        self._keep("Limits", markdown)

    def finish(self) -> None:
        """Show the answer, which the report moves to its top, and the closing sections."""
        rows = list(self._comparisons.values())
        if rows:
            self.export(comparisons.comparisons_frame(rows), "published_against_reproduced")
        headlines = list(self._headlines.values())
        summary = fragment(
            "summary",
            headlines,
            [_prose(text) for text in self._texts.get("answer", [])],
            [_prose(text) for text in self._texts.get("warning", [])],
            any(self._log.is_warning.values()),
            rows and comparisons.comparisons_html(rows),
        )
        # As text, since notebook files reorder the keys of a mapping.
        record = {"results": self.results, "headlines": headlines}
        _show(summary, role="summary", record=json.dumps(record, allow_nan=False))
        lists = {
            title: [_prose(text, inline=True) for text in self._texts[title]]
            for title in ("Data", "Assumptions", "Limits")
            if title in self._texts
        }
        _show(fragment("appendix", lists, self._log.is_warning, self._parameters_html()))

    def _compare(self, label: str, status: Any, published: Any, ours: Any, *rest: Any) -> None:
        figures = (_json_value(label, published), _json_value(label, ours))
        self._comparisons[f"{status} {label}"] = Comparison(label, status, *figures, *rest)

    def _keep(self, section: str, markdown: str) -> None:
        if markdown not in self._texts.setdefault(section, []):
            self._texts[section].append(markdown)

    def _parameters_html(self) -> Markup:
        rows = []
        for name, parameter in self._parameters.items():
            value = self._values[name]
            # A report is sent on, so it names an input file but not the folders above it.
            text = Path(value).name if value and parameter.path_kind else setting(value)
            changed = value != parameter.default
            rows.append((name, text, parameter.description, changed))
        self.export(
            pd.DataFrame(rows, columns=["name", "value", "meaning", "changed"]), "parameters"
        )
        cells = [
            (name, fragment("noted", text, "changed from the default" * changed), meaning)
            for name, text, meaning, changed in rows
        ]
        header, kinds = ["Name", "Value", "Meaning"], ["name", "value", "long"]
        return fragment("table", header, cells, kinds, stacked=True) if rows else Markup()


def _show(body: Markup, **metadata: str) -> None:
    bundle = {"text/html": str(fragment("output", body))}
    display(bundle, raw=True, metadata={"catlib": metadata} if metadata else None)


def _prose(markdown: str, inline: bool = False) -> Markup:
    return Markup(prose_html(textwrap.dedent(markdown).strip(), inline))


def _json_value(name: str, value: Any) -> Any:
    if isinstance(value, np.generic | np.ndarray):
        value = value.item()
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{name} is {value}. Record None for a figure that does not exist.")
    if not isinstance(value, bool | int | float | str | None):
        raise TypeError(f"{name} must be a number, text or None, not {type(value).__name__}.")
    return value
