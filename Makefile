PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
WITH_CONFIG := $(if $(CONFIG),--config $(CONFIG))

.PHONY: run install demo rehearsal check test lint faults bench wheel-check image image-check pins

run: $(VENV)/.installed
	exec $(BIN)/yurebot run $(WITH_CONFIG)

install: $(VENV)/.installed

demo: $(VENV)/.installed
	$(BIN)/yurebot demo $(ARGS)

rehearsal: $(VENV)/.installed-dev
	$(BIN)/python -m tests.rehearsal $(ARGS)

check: $(VENV)/.installed
	$(BIN)/yurebot check $(WITH_CONFIG)

test: $(VENV)/.installed-dev
	$(BIN)/pytest -q --numprocesses 3 --dist worksteal

lint: $(VENV)/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	@if command -v hadolint >/dev/null; then hadolint Dockerfile; else echo "Dockerfile: skipped, no hadolint on the PATH"; fi

faults: $(VENV)/.installed-dev
	$(BIN)/python -m tests.faults $(ARGS)

bench: $(VENV)/.installed-dev
	$(BIN)/python -m tests.bench $(ARGS)

# Installs into new environments outside the checkout. PYTHON picks the version, FROM is wheel or git.
wheel-check: $(VENV)/.installed-dev
	$(BIN)/python -m tests.shipping.package $(or $(FROM),wheel) $(PYTHON)

# With no Docker engine and no registry: needs root, and Debian's buildah and debootstrap.
image:
	scripts/build_image.sh

image-check: $(VENV)/.installed-dev
	$(BIN)/python -m tests.shipping.image

pins: $(VENV)/.installed-dev
	$(BIN)/uv pip compile $(PINNING) pyproject.toml -o requirements.txt
	$(BIN)/uv pip compile $(PINNING) pyproject.toml --extra dev -c requirements.txt -o requirements-dev.txt
PINNING = --quiet --universal --python-version 3.11 --no-header --no-annotate $(ARGS)

$(BIN)/pip:
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "yurebot needs Python 3.11 or later: set PYTHON")'
	$(PYTHON) -m venv $(VENV)

$(VENV)/.installed: requirements.txt pyproject.toml | $(BIN)/pip
	$(BIN)/pip install --quiet --requirement requirements.txt
	$(BIN)/pip install --quiet --no-deps --editable .
	@touch $@

$(VENV)/.installed-dev: requirements-dev.txt $(VENV)/.installed
	$(BIN)/pip install --quiet --requirement requirements-dev.txt
	@touch $@
