"""Small bundled public data, and the figures that the publications print."""

from pathlib import Path
from typing import Any

import yaml

DATA_DIR = Path(__file__).parent
_SAFE_LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)  # quicker, where it is built


def published(study: str) -> dict[str, Any]:
    """The figures printed in a study's source: data to compare with, never outputs."""
    text = (DATA_DIR / "published" / f"{study}.yaml").read_text(encoding="utf-8")
    figures: dict[str, Any] = yaml.load(text, _SAFE_LOADER)
    return figures
