# install and test-sage use your own SageMath, whose program SAGE names.
# Every other target installs what it needs into .venv, Sage included.
# PYTHON names the Python that makes .venv; by default, one that suits is looked for.
PYTHON ?=
SAGE ?= sage
PIP_ARGS ?=
PYTEST_ARGS ?=
JUPYTER_ARGS ?=

BIN := .venv/bin
# The sage script and Sage's interfaces look for their programs on the PATH.
IN_VENV := PATH="$(CURDIR)/$(BIN):$$PATH"

.PHONY: help install demo notebook test test-sage shell docs lint bench

help:
	@echo "make install    add the package to an existing SageMath (SAGE=$(SAGE))"
	@echo "make demo       print the paper's examples, and more"
	@echo "make notebook   open JupyterLab on notebooks/"
	@echo "make test       run the tests, the doctests and the notebooks"
	@echo "make test-sage  the same in an existing SageMath (SAGE=$(SAGE))"
	@echo "make shell      open the Sage prompt"
	@echo "make docs       build the manual in docs/_build/html"
	@echo "make lint       run ruff, mypy and import-linter"
	@echo "make bench      run the benchmarks"

install:
	@sh scripts/own-sage.sh install "$(SAGE)" $(PIP_ARGS)

demo: .venv/.has-passagemath
	@$(IN_VENV) $(BIN)/python docs/demo.py

# The wheels bring the kernel. The variable puts it before one of the same name in the user's home.
notebook: .venv/.has-passagemath .venv/.has-notebook
	@$(IN_VENV) JUPYTER_PREFER_ENV_PATH=1 $(BIN)/jupyter-lab notebooks $(JUPYTER_ARGS)

test: .venv/.has-passagemath .venv/.has-test
	$(IN_VENV) $(BIN)/python -m pytest -n auto --maxprocesses 8 $(PYTEST_ARGS)

test-sage:
	@sh scripts/own-sage.sh test "$(SAGE)" $(PYTEST_ARGS)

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

# One stamp for each extra of pyproject.toml.
.venv/.has-%: pyproject.toml
	@sh scripts/install.sh $* "$(PYTHON)"
	@touch $@

.NOTPARALLEL:
