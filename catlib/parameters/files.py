"""Params files, and the paths that parameters name."""

import codecs
import os
import re
from pathlib import Path
from typing import Any

import yaml

from catlib.errors import InputError

MAX_PARAMS_BYTES = 2**20

# YAML would read the \n of "C:\new" as a line break.
_QUOTED_WINDOWS_PATH = re.compile(r'"((?:[A-Za-z]:|[\w. -]+)(?:\\[^\\"\n]+)+\\?)"(?=\s*(?:#|$))')


class _TextLoader(yaml.BaseLoader):
    """Leaves every scalar as text, for its parameter's type to settle, and builds no objects."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[Any, Any]:
        mapping = super().construct_mapping(node, deep)
        first_lines: dict[str, int] = {}
        for key, _ in node.value:
            if key.value in first_lines:
                problem = f"{key.value} is set twice, first on line {first_lines[key.value]}"
                raise yaml.MarkedYAMLError(problem=problem, problem_mark=key.start_mark)
            first_lines[key.value] = key.start_mark.line + 1
        return mapping


def parse_yaml(text: str, source: str) -> Any:
    try:
        # Nested aliases can unfold a few lines into gigabytes.
        if sum(isinstance(token, yaml.AliasToken) for token in yaml.scan(text)) > 16:
            raise InputError(f"Cannot read {source}: it has more than 16 aliases.")
        return yaml.load(text, _TextLoader)
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"Cannot read {source}{line}: {error.problem}.") from None
    except (yaml.YAMLError, RecursionError):
        raise InputError(f"Cannot read {source}: it is not YAML text.") from None


def read_params(path: Path, path_names: set[str]) -> dict[str, Any]:
    """A params file's values, as text. `path_names` are the parameters that hold paths."""
    lines = []
    for line in _decode(path).replace("\r\n", "\n").replace("\r", "\n").split("\n"):
        line = re.sub(r"^([^:#]*:)[\u00a0\u202f\t]+", r"\1 ", line).rstrip("\t\x1a")
        line = re.sub(r"^\t+", lambda tabs: "  " * len(tabs[0]), line)
        if line.partition(":")[0].strip(" \"'") in path_names:
            line = _QUOTED_WINDOWS_PATH.sub(lambda m: "'" + m[1].replace("'", "''") + "'", line)
        lines.append(line)
    values = parse_yaml("\n".join(lines), str(path)) or {}
    if not isinstance(values, dict):
        raise InputError(f"{path} should hold one `name: value` a line, with a space after `:`.")
    names = [name.strip() for name in values]
    if twice := next((name for name in names if names.count(name) > 1), None):
        raise InputError(f"Cannot read {path}: {twice} is set twice.")
    return dict(zip(names, values.values(), strict=True))


def _decode(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            raw = stream.read(MAX_PARAMS_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read the params file {path}: {error.strerror}.") from None
    if len(raw) > MAX_PARAMS_BYTES:
        raise InputError(f"{path} is over 1 MB, the limit for a params file.")
    is_utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    for encoding in ("utf-16",) if is_utf16 else ("utf-8-sig", "cp1252"):
        try:
            return raw.decode(encoding)
        except UnicodeDecodeError:
            continue
    raise InputError(f"Cannot read {path}: save it as UTF-8 text.")


def locate(name: str, text: str, kind: str, base: Path) -> str:
    """The absolute path of the input `kind` ('file' or 'folder') that parameter `name` gives."""
    try:
        paths = [base / Path(form).expanduser() for form in (text, text.replace("\\", "/"))]
        path = next((path for path in paths if path.exists()), None)
    except (OSError, RuntimeError) as error:
        raise InputError(f"Parameter {name}: cannot open {text!r}: {error}.") from None
    if path is None:
        place = "" if Path(text).is_absolute() else f" (looked from {base})"
        raise InputError(f"Parameter {name}: the {kind} {text} does not exist{place}.")
    if not (path.is_file() if kind == "file" else path.is_dir()):
        raise InputError(f"Parameter {name}: {path} is not a {kind}.")
    if not os.access(path, os.R_OK):
        raise InputError(f"Parameter {name}: no permission to read {path}.")
    # A link keeps its own name, whose ending tells the format.
    return str(path.parent.resolve() / path.name if kind == "file" else path.resolve())
