PYTHON ?= python3
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check -c requirements.lock

.PHONY: demo test test-quick lint bench bench-delivery bench-units bench-dispatch bench-coordinator bench-growth bench-archive bench-map osrm chaos fuzz lock clean

demo: .venv/installed
	@$(BIN)/swd-hub --data .demo demo $(ARGS)

# The tests start hundreds of commands, each of which would compile the source where Python keeps no bytecode.
# A third worker starves the servers and browsers of two cores. The slow acceptance tests go first.
test: .venv/installed-dev
	@$(BIN)/python -m compileall -q hub mappings exporters store wsdl
	$(BIN)/pytest -n 2 --dist loadfile --no-loadscope-reorder $(ARGS)

# No browser, no system package and no started server.
test-quick: .venv/installed-dev
	@$(BIN)/python -m compileall -q hub mappings exporters store wsdl
	$(BIN)/pytest -q -n 2 tests/unit tests/integration/usecases/missions -k 'not postgresql' $(ARGS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/python -m tests.support.wording

bench: .venv/installed-dev
	$(BIN)/python -m benchmarks.calls $(ARGS)

bench-delivery: .venv/installed-dev
	$(BIN)/python -m benchmarks.delivery

bench-units: .venv/installed-dev
	$(BIN)/python -m benchmarks.units $(ARGS)

bench-dispatch: .venv/installed-dev
	$(BIN)/python -m benchmarks.dispatch

bench-coordinator: .venv/installed-dev
	$(BIN)/python -m benchmarks.coordinator $(ARGS)

bench-growth: .venv/installed-dev
	$(BIN)/python -m benchmarks.growth

bench-archive: .venv/installed-dev
	$(BIN)/python -m benchmarks.archive

bench-map: .venv/installed-dev
	$(BIN)/python -m benchmarks.map_import $(ARGS)

# For its programs alone, which run under any Python. Its wheel asks for 3.12.
osrm: .venv/installed
	test -d .venv/osrm || $(INSTALL) --python-version 3.12 --only-binary :all: --no-deps \
		--target .venv/osrm osrm-bindings==26.10.0

chaos: .venv/installed-dev
	$(BIN)/python -m tests.chaos $(ARGS)

fuzz: .venv/installed-dev
	$(INSTALL) atheris
	$(BIN)/python -m tests.fuzz $(ARGS)

lock: .venv/installed
	$(INSTALL) uv
	$(BIN)/uv pip compile setup.cfg --extra dev --universal --python-version 3.11 \
		--no-header --no-annotate --quiet -o requirements.lock

clean:
	rm -rf .venv .demo build dist *.egg-info

$(BIN)/python:
	$(PYTHON) -m venv .venv

.venv/installed: setup.cfg requirements.lock | $(BIN)/python
	@echo "Installing swd-hub into .venv (about a minute, the first time)"
	@$(INSTALL) -e .
	@touch $@

.venv/installed-dev: setup.cfg requirements.lock | $(BIN)/python
	@echo "Installing swd-hub and its test tools into .venv"
	@$(INSTALL) -e '.[dev]'
	@touch $@ .venv/installed
