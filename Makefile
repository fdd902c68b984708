PYTHON ?= python3
BIN := .venv/bin
# pip compiles bytecode for a regular install, but not for an editable one.
COMPILE := $(BIN)/python -m compileall -q mcpath

.PHONY: demo test test-browser test-install coverage docs hooks bench completions

demo: .venv/installed
	$(BIN)/mcpath route sample_networks/net.yaml A B --protect overlap

test: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -n 2

test-browser: .venv/installed-dev
	$(BIN)/pytest -m browser

test-install: .venv/installed-dev
	$(BIN)/pytest -m install

coverage: .venv/installed-dev
	$(BIN)/pytest -n 2 --cov --cov-report=term --cov-report=html

docs: .venv/installed-dev
	$(BIN)/mkdocs build --strict

hooks: .venv/installed-dev
	$(BIN)/pre-commit install

bench: .venv/installed
	$(BIN)/python -m benchmarks $(ARGS)

completions: .venv/installed
	$(BIN)/python -m mcpath.cli.typer_adapter.completion completions

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable .
	$(COMPILE)
	touch $@

.venv/installed-dev: pyproject.toml | $(BIN)/python
	$(BIN)/python -m pip install --quiet --editable '.[dev]'
	$(COMPILE)
	touch $@ .venv/installed
