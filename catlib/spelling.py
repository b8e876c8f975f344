"""Refuses an unknown name and offers the nearest known one."""

import difflib
from collections.abc import Collection

from catlib.errors import InputError


def check_name(name: str, known: Collection[str], what: str, where: str = "") -> None:
    if name in known:
        return
    nearest = difflib.get_close_matches(name.lower().replace("-", "_"), known, n=1, cutoff=0.5)
    hint = f"Did you mean {nearest[0]}?" if nearest else f"Choose from: {', '.join(known)}."
    raise InputError(f"Unknown {what} {name!r}{where}. {hint if known else 'There are none.'}")
