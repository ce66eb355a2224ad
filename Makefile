PYTHON ?= python3
VENV ?= .venv
BIN := $(VENV)/$(if $(filter Windows_NT,$(OS)),Scripts,bin)
IN_BROWSERS := tests/player tests/editor/test_page.py

.PHONY: demo test test-browsers quality lint clean

demo: $(VENV)/.has-package
	mkdir -p out
	$(BIN)/eulermotion render samples/europe.yaml -o out/europe.mp4 -o out/europe.gif

test: $(VENV)/.has-test
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4 $(IN_BROWSERS:%=--ignore %)

test-browsers: $(VENV)/.has-test $(VENV)/.has-notebook node_modules/.package-lock.json
	$(if $(DISPLAY),,xvfb-run -a) $(BIN)/python -m pytest $(IN_BROWSERS)

quality: $(VENV)/.has-package
	$(BIN)/python -m quality $(ARGS)

lint: $(VENV)/.has-test $(VENV)/.has-lint node_modules/.package-lock.json
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	node_modules/.bin/eslint eulermotion/editor/page/assets eulermotion/io/write/player_assets
	node_modules/.bin/tsc

clean:
	rm -rf $(VENV) node_modules out build dist

node_modules/.package-lock.json: package.json package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund

$(VENV)/pyvenv.cfg:
	@$(PYTHON) -c 'import sys; sys.exit("Python 3.11 or newer is needed: try make PYTHON=python3.11" if sys.version_info < (3, 11) else 0)'
	$(PYTHON) -m venv $(VENV) || { rm -f $@; exit 1; }

$(VENV)/.has-package: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable .
	touch $@

$(VENV)/.has-%: pyproject.toml | $(VENV)/pyvenv.cfg
	$(BIN)/python -m pip install --quiet --disable-pip-version-check --editable '.[$*]'
	touch $@
