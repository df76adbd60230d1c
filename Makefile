PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/bin

.PHONY: run test bench corpus clean

run: $(VENV)/.run
	$(BIN)/qxcnf explain docs/examples/car.cnf

test: $(VENV)/.test
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest -q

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
