#!/bin/sh
# Installs CLIMADA, the peer of benchmarks/footprints.py, in an environment of its own.
set -eu
target="${CATLIB_CLIMADA_ENV:-$(dirname "$0")/../.venv-climada}"
if ! command -v gdal-config >/dev/null; then
    echo "CLIMADA needs GDAL's headers and a compiler. On Debian: apt-get install libgdal-dev g++" >&2
    exit 2
fi
# The Python bindings must match the system's library, which is 3.6.2 on Debian 12.
set -- "climada==6.1.*" "gdal==$(gdal-config --version)" "pandas<3"
if command -v uv >/dev/null; then
    uv venv --allow-existing "$target"
    uv pip install --python "$target" "$@"
else
    python3 -m venv "$target"
    "$target/bin/python" -m pip install "$@"
fi
