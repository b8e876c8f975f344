#!/bin/sh
# Installs GEMAct, the peer of benchmarks/treaties.py, in an environment of its own.
set -eu
target="${CATLIB_GEMACT_ENV:-$(dirname "$0")/../.venv-gemact}"
if command -v uv >/dev/null; then
    uv venv --allow-existing "$target"
    uv pip install --python "$target" "gemact==1.3.0"
else
    python3 -m venv "$target"
    "$target/bin/python" -m pip install "gemact==1.3.0"
fi
