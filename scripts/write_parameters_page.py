"""Writes docs/parameters.md from the notebooks' parameters cells and the scenario files."""

import json
from pathlib import Path

from catlib.runner.studies import Study, load_study, shipped, shipped_notebooks

PAGE = Path(__file__).parent.parent / "docs" / "parameters.md"

OPENING = """\
# Parameters and scenarios

`python scripts/write_parameters_page.py` writes this page from the notebooks, and
`catlib list STUDY` prints the same parameters. [Commands](commands.md#parameters) explains how to
set them and what each type accepts.
"""


def section(study: Study) -> str:
    lines = [f"## [{study.name}](studies/{study.name}.md)", ""]
    lines += ["| Parameter | Type | Default | Meaning |", "|---|---|---|---|"]
    for item in study.parameters.values():
        cells = [f"`{item.name}`", f"`{item.annotation}`", f"`{json.dumps(item.default)}`"]
        escaped = [cell.replace("|", r"\|") for cell in [*cells, item.description]]
        lines.append(f"| {' | '.join(escaped)} |")
    lines.append("")
    for path in sorted((shipped("params") / study.name).glob("*.yaml")):
        question = path.read_text(encoding="utf-8").splitlines()[0].lstrip("# ")
        lines.append(f"- [`{path.name}`](../params/{study.name}/{path.name}): {question}")
    return "\n".join(lines) + "\n"


def page() -> str:
    return "\n".join([OPENING, *(section(load_study(p)) for p in shipped_notebooks().values())])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
