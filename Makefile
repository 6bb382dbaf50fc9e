PYTHON ?= python3
BIN := .venv/bin
IN_PARALLEL := -n auto --maxprocesses 4 --dist worksteal

.PHONY: run test test-long verify test-lowest check-image lint docs benchmark posteriors lock

run: .venv/.installed
	$(BIN)/mpc serve

test: .venv/.installed-dev
	$(BIN)/python -m mpc_core.precompile
	$(BIN)/pytest $(IN_PARALLEL)

test-long: .venv/.installed-dev
	$(BIN)/python -m mpc_core.precompile
	$(BIN)/pytest $(IN_PARALLEL) tests/slow/long

# The tests, on the lowest version that pyproject.toml allows of each dependency. TESTS can name some of them.
# The accessibility checker keeps its locked version, because each version has other rules.
LOWEST := .venv/lowest
test-lowest: .venv/.installed
	$(BIN)/python -m pip install --quiet uv
	$(BIN)/uv venv --quiet --clear --python $(BIN)/python $(LOWEST)
	$(BIN)/uv pip compile pyproject.toml --quiet --python $(LOWEST) --resolution lowest-direct -o $(LOWEST)/pins.txt
	$(BIN)/uv pip install --quiet --python $(LOWEST) -r $(LOWEST)/pins.txt -e '.[dev]' $$(grep ^axe- requirements-dev.txt)
	$(LOWEST)/bin/python -m mpc_core.precompile
	$(LOWEST)/bin/pytest $(IN_PARALLEL) $(TESTS)

check-image:
	$(PYTHON) .ci/check_image.py

verify: .venv/.installed-dev
	$(BIN)/python -m mpc_core.precompile
	$(BIN)/pytest -rP $(IN_PARALLEL) tests/slow/verify

lint: .venv/.installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

docs: .venv/.installed-dev
	$(BIN)/python docs/site/build.py

benchmark: .venv/.installed
	$(BIN)/python -m benchmarks

posteriors: .venv/.installed
	$(BIN)/python -m mpc_core.models.by_type.bundle
	$(BIN)/python -m mpc_core.validation.bundle
	$(BIN)/python -m mpc_core.paper.bundle

COMPILE := $(BIN)/uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate
lock: .venv/.installed
	$(BIN)/python -m pip install --quiet uv
	$(COMPILE) -o requirements.txt
	$(COMPILE) --extra dev --constraint requirements.txt -o requirements-dev.txt

.venv/.installed: requirements.txt pyproject.toml
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("MPC needs Python 3.11 or later: make PYTHON=...")'
	test -x $(BIN)/python || $(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet -r requirements.txt
	$(BIN)/python -m pip install --quiet --no-deps -e .
	touch $@

.venv/.installed-dev: .venv/.installed requirements-dev.txt
	$(BIN)/python -m pip install --quiet -r requirements-dev.txt
	touch $@
