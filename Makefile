# "make demo" and "make test" set up all that they need, in .venv.

PYTHON ?= python3
VENV := .venv
NEEDS_PYTHON := import sys; sys.version_info < (3, 11) and sys.exit( \
  "pyeos needs Python 3.11 or later, and this is %d.%d; name another, as in: make PYTHON=python3.12" \
  % sys.version_info[:2])
export PATH := $(abspath $(VENV))/bin:$(PATH)

.PHONY: demo test quick test-oldest lint bench venv export host wheel clean

demo: venv
	$(VENV)/bin/pyeos demo

test: $(VENV)/extra-test
	$(VENV)/bin/pytest -n auto --maxprocesses 4 --dist loadfile $(PYTEST_FLAGS)

# For the editing loop: every package, in under two minutes.
quick:
	$(MAKE) test PYTEST_FLAGS='-q -m "not slow" $(PYTEST_FLAGS)'

# The same tests, with the oldest release of each package that pyproject.toml allows.
# Those of compilers and of the type checker depend on none of them.
test-oldest:
	mkdir -p $(VENV)-oldest
	$(PYTHON) tools/oldest.py > $(VENV)-oldest/constraints.txt
	PIP_CONSTRAINT=$(abspath $(VENV)-oldest)/constraints.txt $(MAKE) test VENV=$(VENV)-oldest \
	  PYTEST_FLAGS="--ignore tests/fortran --ignore tests/test_typing.py"

lint: $(VENV)/extra-test $(VENV)/extra-lint
	$(VENV)/bin/python tools/generate.py --check
	$(VENV)/bin/ruff check .
	$(VENV)/bin/ruff format --check .
	$(VENV)/bin/mypy
	MESONPY_EDITABLE_SKIP=$(abspath $(VENV))/build $(VENV)/bin/lint-imports --no-cache --no-logo
	$(VENV)/bin/fortitude check --target-std f95 fortran/src fortran/installed fortran/models fortran/passes fortran/hosts
	$(VENV)/bin/fortitude check fortran/c fortran/python fortran/examples tests benchmarks

# pyeos is installed as a user has it: an editable build looks for changes whenever a process starts.
# The scripts run in their own folder, where the source cannot hide the installed package.
bench: $(VENV)/tools
	$(PYTHON) -m venv $(VENV)-bench
	$(VENV)-bench/bin/pip install --quiet --disable-pip-version-check '.[bench]'
	cd benchmarks && $(abspath $(VENV))-bench/bin/python kernels.py
	cd benchmarks && $(abspath $(VENV))-bench/bin/python scale.py
	cd benchmarks && $(abspath $(VENV))-bench/bin/python fine_grids.py
	cd benchmarks && $(abspath $(VENV))-bench/bin/python analyses.py
	cd benchmarks && if command -v ifx > /dev/null; then $(abspath $(VENV))-bench/bin/python compilers.py; \
	  else echo "ifx is not on the path, so the compilers are not compared."; fi

venv: $(VENV)/extra-plot

# The whole Fortran library as one file. This needs no Python. OFFLOAD=1 adds directives for GPUs.
export:
	sh tools/export.sh $(if $(filter-out 0,$(OFFLOAD)),--offload) > pyeos.f90

# The files that a model adds to its source path: make host HOST=mitgcm FOLDER=... No Python either.
host:
	sh tools/export.sh | sh fortran/hosts/export.sh "$$HOST" "$$FOLDER"

# A wheel in dist/. auditwheel refuses one that needs a later glibc than 2.28, that of RHEL 8.
wheel: $(VENV)/tools
	$(VENV)/bin/pip install --quiet --disable-pip-version-check auditwheel patchelf
	rm -rf build/wheel
	$(VENV)/bin/pip wheel --quiet --disable-pip-version-check --no-deps --no-build-isolation --wheel-dir build/wheel .
	$(VENV)/bin/auditwheel repair --strip --plat manylinux_2_28_$$(uname -m) --wheel-dir dist build/wheel/*.whl

clean:
	rm -rf $(VENV) $(VENV)-oldest $(VENV)-bench build dist pyeos.f90

$(VENV)/tools: pyproject.toml
	@$(PYTHON) -c '$(NEEDS_PYTHON)'
	@sh tools/need.sh gfortran gfortran
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check meson-python meson ninja 'numpy>=2'
	@touch $@

# An editable install: the kernels are rebuilt at import whenever their source has changed.
$(VENV)/extra-%: $(VENV)/tools
	@echo "Building pyeos into $(VENV); the first time takes a minute or two."
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --no-build-isolation \
	  --config-settings build-dir=$(VENV)/build --editable '.[$*]'
	@touch $@
