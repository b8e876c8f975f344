"""From an executed notebook to the files of its version."""

import hashlib
import json
from datetime import UTC, datetime
from typing import Any

import nbformat
import yaml
from nbformat import NotebookNode

from catlib import __version__
from catlib.errors import InputError
from catlib.runner import _sent, _workbook, provenance
from catlib.runner.page import _base64, _page_values, outputs_with_role
from catlib.runner.plan import Plan
from catlib.runner.store import FORMAT, json_bytes
from catlib.templating import render

_PAGE_BYTES = 2_950_000
_COVER = {"title": "Title", "prepared_for": "Prepared for", "author": "Author", "as_at": "As at"}


def version_files(plan: Plan, notebook: NotebookNode, files: dict[str, bytes]) -> dict[str, bytes]:
    """The `files` that the notebook wrote, with the report, the results and the manifest."""
    # Papermill was handed the notebook itself, and would store all of it as its path.
    notebook.metadata.papermill.input_path = f"{plan.study.name}.ipynb"
    record = _record(notebook, plan.study.name)
    manifest = _manifest(plan, record["headlines"]) | {"tables": record.get("tables", {})}
    results = {"format": FORMAT, "study": plan.study.name, "results": record["results"]}
    params = yaml.safe_dump(plan.values, sort_keys=False, allow_unicode=True, width=10_000)
    files |= {
        **_page_and_workbook(plan, notebook, manifest, record["results"], files),
        "notebook.ipynb": nbformat.writes(notebook).encode(),
        "params.yaml": params.encode(),
        "results.json": json_bytes(results),
    }
    manifest["outputs"] = {name: hashlib.sha256(files[name]).hexdigest() for name in sorted(files)}
    return files | {"manifest.json": json_bytes(manifest)}


def _page_and_workbook(
    plan: Plan,
    notebook: NotebookNode,
    manifest: dict[str, Any],
    results: dict[str, Any],
    files: dict[str, bytes],
) -> dict[str, bytes]:
    tables = _workbook.tables_of(files, manifest["tables"])
    whole = _workbook.workbook(manifest, results, tables)
    page = _page_values(notebook, manifest) | {"run_record": _sent.run_record(plan, results)}
    if page["embed_tables"]:
        room = (_PAGE_BYTES - len(render("report.html", **page).encode())) * 3 // 4
        embedded, left_out = _workbook.within(room, whole, manifest, results, tables)
        page |= {"workbook": _base64(embedded), "left_out": left_out}
    return {"report.html": render("report.html", **page).encode(), "tables.xlsx": whole}


def _record(notebook: NotebookNode, study: str) -> Any:
    if summaries := outputs_with_role(notebook, "summary"):
        return json.loads(summaries[-1].metadata.catlib.record)
    if outputs_with_role(notebook, "start"):
        raise InputError(f"{study} makes a Report but never calls report.finish().")
    return {"results": {}, "headlines": []}


def _manifest(plan: Plan, headlines: list[dict[str, str]]) -> dict[str, Any]:
    common = {name: x for name, x in plan.values.items() if name not in plan.study.parameters}
    return {
        "format": FORMAT,
        "study": plan.study.name,
        "title": plan.study.title,
        "question": plan.study.question,
        "cover": {label: common[name] for name, label in _COVER.items() if common.get(name)},
        "embed_tables": plan.values.get("embed_tables", True),
        "time": datetime.now(UTC).strftime("%Y-%m-%dT%H:%M:%SZ"),
        "catlib": {"version": __version__, "commit": provenance.commit()},
        "code": {"notebook": plan.study.digest, "library": plan.library},
        "packages": provenance.package_versions(),
        "fingerprint": plan.fingerprint,
        "changed_parameters": plan.changed,
        "headlines": headlines,
        "inputs": plan.inputs,
    }
