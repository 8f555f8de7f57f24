# Each target installs what it needs into .venv, Sage included; test-sage uses your SageMath.
PYTHON ?= $(shell command -v python3.11 || echo python3)
SAGE ?= sage
PYTEST_ARGS ?=

BIN := .venv/bin
# The sage script and Sage's interfaces look for their programs on the PATH.
IN_VENV := PATH="$(CURDIR)/$(BIN):$$PATH"

.PHONY: help demo test test-sage shell docs lint bench

help:
	@echo "make demo       print the paper's examples"
	@echo "make test       run the tests, the doctests and the notebooks"
	@echo "make test-sage  the same in an existing SageMath (SAGE=$(SAGE))"
	@echo "make shell      open the Sage prompt"
	@echo "make docs       build the manual in docs/_build/html"
	@echo "make lint       run ruff, mypy and import-linter"
	@echo "make bench      run the benchmarks"

demo: .venv/.has-passagemath
	@$(IN_VENV) $(BIN)/python docs/demo.py

test: .venv/.has-passagemath .venv/.has-test
	$(IN_VENV) $(BIN)/python -m pytest $(PYTEST_ARGS)

test-sage:
	@$(SAGE) -python -c "import pytest, nbclient, wheel" || \
		{ echo "Install the test tools first: $(SAGE) -pip install '.[test]'"; exit 1; }
	$(SAGE) -python -m pytest $(PYTEST_ARGS)

shell: .venv/.has-passagemath
	@$(IN_VENV) $(BIN)/sage

# From scratch each time: Sphinx repeats no warning, and runs no notebook, for an unchanged page.
docs: .venv/.has-passagemath .venv/.has-docs
	$(IN_VENV) $(BIN)/python -m sphinx -E -W --keep-going -b html docs docs/_build/html

lint: .venv/.has-lint
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports --no-cache --no-logo

bench: .venv/.has-passagemath
	$(IN_VENV) $(BIN)/python -m benchmarks

$(BIN)/pip:
	$(PYTHON) -m venv .venv

# One stamp for each extra of pyproject.toml.
.venv/.has-%: pyproject.toml | $(BIN)/pip
	$(BIN)/python -m pip install --disable-pip-version-check --prefer-binary --editable ".[$*]"
	@touch $@

.NOTPARALLEL:
