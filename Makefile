# `make help` lists the targets.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo
CARGO_TARGET_DIR ?= target

# `abspath` would split a path with spaces.
RELEASE := $(if $(filter /%,$(firstword $(CARGO_TARGET_DIR))),,$(CURDIR)/)$(CARGO_TARGET_DIR)/release
LIBRARY := $(shell source=.; . scripts/platform; echo $$library)
TOOLS := build/tools
PYTHON_SOURCE := $(wildcard sage/sheafstab benches examples packaging)

# The tests and benchmarks of every front end use this build, and no installed copy.
BUILT := SHEAFSTAB_LIBRARY='$(RELEASE)/$(LIBRARY)' SHEAFSTAB_PROGRAM='$(RELEASE)/sheafstab'
LAYOUT := DESTDIR='$(DESTDIR)' PREFIX='$(PREFIX)' LIBDIR='$(LIBDIR)'

.PHONY: build run check test lint test-rust test-scripts test-c test-m2 test-sage
.PHONY: install install-m2 uninstall header bench soak fuzz test-arm wheel conda crates clean help
.NOTPARALLEL:

build: ## Build the program and the libraries
	@scripts/require build
	$(CARGO) build --release --locked

run: build ## Decide an example from the paper
	'$(RELEASE)/sheafstab' decide examples/quartic.json

check: lint test-scripts ## The quick checks, for each change
	$(CARGO) test --locked --lib --test readers --test requests --test header --test geometry

test: ## Run every check and test below
	@scripts/require build lint c macaulay2 sage
	@$(MAKE) --no-print-directory --keep-going lint test-rust test-scripts test-c test-m2 test-sage

lint: $(TOOLS)/installed ## Check formatting, lints and Python types
	@scripts/require build lint
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --locked -- -D warnings
	$(TOOLS)/bin/ruff check .
	$(TOOLS)/bin/ruff format --check .
	$(TOOLS)/bin/mypy $(PYTHON_SOURCE)

test-rust: ## Test the library, the program, the C API and its header
	@scripts/require build
	$(CARGO) test --workspace --locked --no-fail-fast

test-scripts: ## Test the installers, also as on macOS
	@scripts/require python
	python3 -B -m unittest discover --start-directory scripts/tests

test-c: build ## Test an installed copy from C and C++
	@scripts/require c
	$(BUILT) bindings/run-tests

test-m2: build ## Test the Macaulay2 package
	@scripts/require python macaulay2
	$(BUILT) m2/run-tests

test-sage: build ## Test the SageMath module
	@scripts/require sage
	$(BUILT) sage/run-tests

# Under sudo there is often no cargo, and the user has built already.
install: $(if $(shell command -v $(CARGO)),build) ## Install under PREFIX
	$(LAYOUT) scripts/install '$(RELEASE)'

install-m2: build ## Install the Macaulay2 package for this user
	@scripts/require macaulay2
	$(BUILT) m2/install

uninstall: ## Remove what `make install` installed
	$(LAYOUT) scripts/install --remove

header: ## Regenerate include/sheafstab.h
	@scripts/require build
	SHEAFSTAB_WRITE_HEADER=1 $(CARGO) test --locked --test header

bench: build ## Run the benchmarks; ARGS go to benches/run.py
	@scripts/require python c macaulay2 sage
	$(BUILT) python3 benches/run.py $(ARGS)

soak: build ## Compare the methods on random input (takes ARGS), and a sample with Macaulay2
	@scripts/require macaulay2
	@mkdir -p build
	$(CARGO) run --release --locked --example soak -- $(ARGS) >build/soak-problems.txt
	$(BUILT) M2 --script m2/soak.m2

fuzz: ## Fuzz the readers and the certificate checker; ARGS are seconds and targets
	@scripts/require build c
	fuzz/run $(ARGS)

test-arm: build ## Test for arm64 under qemu-user, and type-check for macOS; ARGS are the parts
	@scripts/require arm
	$(BUILT) scripts/test-arm $(ARGS)

wheel: ## Build a manylinux wheel and an sdist into dist/, and try the wheel
	@scripts/require build python
	packaging/wheel

conda: ## Build and test a conda package into dist/conda; needs rattler-build
	rattler-build build --recipe packaging/conda --channel conda-forge --output-dir dist/conda

crates: ## Pack the two crates, and build them from their archives
	@scripts/require build
	$(CARGO) package --workspace --locked

clean: ## Remove everything that was built
	$(CARGO) clean
	rm -rf build dist

help: ## List the targets
	@awk -F ':.*## ' '/^[a-z0-9-]*:.*## / { printf "%-14s%s\n", $$1, $$2 }' Makefile

$(TOOLS)/installed: scripts/lint-requirements.txt
	@scripts/require python
	python3 -m venv --clear $(TOOLS)
	$(TOOLS)/bin/pip install --quiet --requirement $<
	@touch $@
