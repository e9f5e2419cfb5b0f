PYTHON ?= python3
BIN = .venv/bin
EXAMPLE = examples/catalogue.seq examples/authorities.txt --config examples/marcld.toml

.PHONY: demo test lint

demo: $(BIN)/marcld
	mkdir -p demo
	$(BIN)/marcld convert $(EXAMPLE) -o demo/catalogue.ttl
	$(BIN)/marcld check $(EXAMPLE) -o demo/report.html --fail-on never
	$(BIN)/marcld load $(EXAMPLE) --catalog demo/catalog
	@echo
	@echo "The graph is in demo/catalogue.ttl, and the broken links are in demo/report.html."
	@echo "To open the example catalogue, run this and go to http://localhost:8000/"
	@echo "    $(BIN)/marcld serve --catalog demo/catalog"

test: .venv/dev
	$(BIN)/pytest -q -n auto -rs

lint: .venv/dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

$(BIN)/marcld: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install -q -e .
	$(BIN)/python -m compileall -q marcld
	touch $@

.venv/dev: $(BIN)/marcld
	$(BIN)/pip install -q -e '.[dev,dask]'
	touch $@
