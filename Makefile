PYTHON ?= python3
VENV ?= .venv
BIN = $(VENV)/bin

.PHONY: reports test lint benchmarks lab

reports: $(VENV)/.installed
	$(BIN)/catlib run $(STUDY)

test: $(VENV)/.installed-dev
	$(BIN)/pytest -n auto --maxprocesses 4 $(TESTS)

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
	$(BIN)/pip install --quiet --editable ".[geotiff,netcdf]"
	touch $@

$(VENV)/.installed-dev: pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --editable ".[geotiff,netcdf,dask,test,lint]"
	touch $@ $(VENV)/.installed
