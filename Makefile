PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lint comparisons packaging

run: .venv/installed
	$(BIN)/fz solve ta21 --fuzzify symmetric

test: .venv/installed
	$(BIN)/pytest

comparisons: .venv/installed
	$(BIN)/pytest -m comparisons

packaging: .venv/installed
	$(BIN)/pytest -m packaging

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

.venv/installed: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable ".[dev]"
	touch $@
