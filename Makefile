PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin
PYTEST = $(BIN)/pytest -n auto --maxprocesses 4 --dist worksteal

EXTRAS = --editable ".[geotiff,netcdf]"
DEV_EXTRAS = --editable ".[geotiff,netcdf,dask,test,lint]"

# uv installs in seconds. Where it cannot be had, or cannot reach the packages, pip does.
UV = $(BIN)/python -m uv pip install --quiet --compile-bytecode --python $(BIN)/python
install = ($(BIN)/pip install --quiet uv && $(UV) $(1)) || $(BIN)/pip install --quiet $(1)

.PHONY: reports test test-slow test-lowest lint benchmarks lab

reports: $(VENV)/.installed
	$(BIN)/catlib run $(STUDY)

test: $(VENV)/.installed-dev
	$(PYTEST) $(if $(TESTS),$(TESTS),-m "not slow")

test-slow: $(VENV)/.installed-dev
	$(PYTEST) -m slow

# The oldest release of each dependency that pyproject.toml allows, in an environment of its own.
test-lowest: override VENV = .venv-lowest
test-lowest:
	$(PYTHON) -m venv --clear $(VENV)
	$(BIN)/pip install --quiet uv
	$(UV) --resolution lowest-direct --editable ".[geotiff,netcdf,dask,test]"
	$(PYTEST) $(if $(TESTS),$(TESTS),-m "not slow")

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

benchmarks: $(VENV)/.installed-dev
	$(BIN)/python -m benchmarks $(ONLY)

lab: $(VENV)/.installed
	$(BIN)/jupyter lab notebooks

$(BIN)/pip:
	$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "catlib needs Python 3.11 or later: try make PYTHON=python3.11")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: pyproject.toml | $(BIN)/pip
	$(call install,$(EXTRAS))
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/pip
	$(call install,$(DEV_EXTRAS))
	touch $@ $(VENV)/.installed
