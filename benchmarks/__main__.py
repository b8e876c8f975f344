"""`python -m benchmarks [NAME]...` prints every figure beside its goal."""

import subprocess
import sys

from benchmarks.harness import ROOT


def names() -> list[str]:
    sources = sorted((ROOT / "benchmarks").glob("[!_]*.py"))
    return [path.stem for path in sources if "def measure(" in path.read_text(encoding="utf-8")]


if __name__ == "__main__":
    codes = []
    for name in sys.argv[1:] or names():
        print(f"\n== {name}", flush=True)
        # One process each, so that no benchmark warms or crowds the next.
        codes.append(subprocess.call([sys.executable, "-m", f"benchmarks.{name}"], cwd=ROOT))
    sys.exit(any(codes))
