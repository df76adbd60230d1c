PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin
OLDEST_PYSAT := 1.9.dev16
OLDEST := $(abspath $(VENV))/python-sat-$(OLDEST_PYSAT)
SIDE_BY_SIDE := --numprocesses auto --dist loadgroup --no-loadscope-reorder

.PHONY: run test bench corpus clean

run: $(VENV)/.run
	$(BIN)/qxcnf mus docs/examples/week.cnf
	$(BIN)/qxcnf stats docs/examples/week.cnf --split half
	$(BIN)/qxcnf mus docs/examples/week.cnf | $(BIN)/qxcnf verify
	$(BIN)/qxcnf explain docs/examples/week.cnf

test: $(VENV)/.test $(OLDEST)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -q $(SIDE_BY_SIDE)
	PYTHONPATH=$(OLDEST) $(BIN)/python -c "import pysat; assert pysat.__version__ == '$(OLDEST_PYSAT)'"
	PYTHONPATH=$(OLDEST) $(BIN)/pytest -q $(SIDE_BY_SIDE) tests/sat

# CORPUS=dir times a folder of instances; ARGS go to `python -m benchmarks`.
bench: $(VENV)/.bench
	$(BIN)/python -m benchmarks $(if $(CORPUS),--corpus "$(CORPUS)") $(ARGS)

# Downloads the instances of benchmarks/MANIFEST.tsv into CORPUS=dir.
corpus: $(VENV)/.run
	$(BIN)/python -m benchmarks.download $(if $(CORPUS),"$(CORPUS)") $(ARGS)

clean:
	rm -rf $(VENV) benchmarks/out dist .hypothesis .mypy_cache .pytest_cache .ruff_cache

$(VENV)/.run: pyproject.toml
	$(PYTHON) -m venv $(VENV)
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.test $(VENV)/.bench: $(VENV)/.%: $(VENV)/.run
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable ".[$*]"
	touch $@

$(OLDEST): | $(VENV)/.run
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --no-deps --target $@ \
		python-sat==$(OLDEST_PYSAT)
