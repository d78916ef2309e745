# Each target sets up what it needs in .venv. PYTHON must be 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin
# Many containers set this, and each process that a test starts would parse the package anew.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: run test quick check oldest newest bench wheel browser

run: .venv/installed
	$(BIN)/pncore app $(ARGS)

test: .venv/installed-dev browser
	$(BIN)/python -m pytest -n 2 --dist worksteal $(ARGS)

quick: .venv/installed-dev
	$(BIN)/python -m pytest -n 2 --dist worksteal -m "not browser and not slow" \
		tests/io tests/metadata tests/solvers tests/community tests/analysis tests/viz \
		tests/test_graph.py tests/test_architecture.py $(ARGS)

# The tests again, with each dependency at its lower bound. That needs Python 3.11 or 3.12.
oldest: browser
	$(PYTHON) -m venv .venv-oldest
	.venv-oldest/bin/python -m pip install --quiet "pip>=25.1"
	sed -n 's/>=\([^,]*\).*/==\1/p' requirements.txt > .venv-oldest/constraints.txt
	.venv-oldest/bin/python -m pip install --quiet -c .venv-oldest/constraints.txt -e . --group dev
	NUMBA_CACHE_DIR=$(CURDIR)/.venv-oldest/kernels \
		.venv-oldest/bin/python -m pytest -n 2 --dist worksteal $(ARGS)

# All tests, where the wheel is tried on another Python: make newest NEWEST=python3.15
newest: wheel
	$(NEWEST) -m venv --clear .venv-newest
	.venv-newest/bin/python -m pip install --quiet dist/*.whl
	PNCORE_COMMAND=$(CURDIR)/.venv-newest/bin/pncore $(MAKE) test

check: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/biome lint --error-on-warnings
	$(BIN)/mypy

bench: .venv/installed-dev browser
	$(BIN)/python -m benchmarks $(ARGS)

wheel: .venv/installed-dev
	rm -rf dist
	$(BIN)/python -m build --wheel

# Dependency groups need pip 25.1.
.venv/installed: pyproject.toml requirements.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet "pip>=25.1"
	$(BIN)/python -m pip install --quiet --editable .
	touch $@

.venv/installed-dev: .venv/installed
	$(BIN)/python -m pip install --quiet --group dev
	touch $@

# A Chromium that is already there; else the system's package, as root on Debian; else Playwright's.
browser: .venv/installed-dev
	@test -n "$$PNCORE_CHROMIUM" || command -v chromium-headless-shell || command -v chromium \
		|| command -v chromium-browser || command -v google-chrome \
		|| { test "$$(id -u)" = 0 && command -v apt-get && apt-get update -qq \
			&& apt-get install -y -qq --no-install-recommends chromium-headless-shell fonts-dejavu-core; } \
		|| $(BIN)/python -m playwright install chromium
