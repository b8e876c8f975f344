"""Which catlib, and which packages, made a version."""

import functools
import platform
import subprocess
from importlib import metadata

from catlib.digests import PACKAGE_DIR, numerical_versions


@functools.cache
def commit() -> str | None:
    """The commit stamped into the wheel, or the checkout's. None when neither is known."""
    if (stamp := PACKAGE_DIR / "bundled" / "commit.txt").is_file():
        return stamp.read_text(encoding="utf-8").strip()
    if not (PACKAGE_DIR.parent / ".git").exists():
        return None
    command = ["git", "describe", "--always", "--abbrev=40", "--dirty", "--exclude=*"]
    try:
        return subprocess.check_output(
            command, cwd=PACKAGE_DIR, text=True, stderr=subprocess.DEVNULL
        ).strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def package_versions() -> dict[str, str]:
    others = ("pyarrow", "matplotlib", "cartopy", "papermill", "nbconvert", "ipykernel")
    versions = {name: metadata.version(name) for name in others}
    return {"python": platform.python_version(), **numerical_versions(), **versions}
