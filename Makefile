PYTHON ?= python3
BIN := .venv/bin
SOURCE := $(dir $(wildcard */__init__.py))

.PHONY: setup demo test lint bench docs

# Without bytecode, every command would take half as long again to start.
setup: .venv/installed .venv/kernels
	@$(BIN)/python -m compileall -q $(SOURCE)

.venv/installed: pyproject.toml setup.py constraints.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "freightplan needs Python 3.11 or later: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e '.[dev]'
	@touch $@

# Numba's cache does not notice a change in another file that a kernel calls.
.venv/kernels: .venv/installed $(wildcard models/routing/*.py models/routing/*/*.py models/rating/*.py models/rating/*/*.py models/design/*.py)
	@find models -name '*.nb[ic]' -delete
	@$(BIN)/python -c 'from freightplan.tasks.planning.warm_up import search_once; search_once()'
	@touch $@

demo: setup
	@$(BIN)/freightplan demo

# A third worker uses the time in which the others wait for servers and schedules.
test: setup
	$(BIN)/python -m pytest -n 3 --dist worksteal

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/pyright

bench: setup
	$(BIN)/python -m benchmarks

docs: setup
	$(BIN)/python docs/reference.py
