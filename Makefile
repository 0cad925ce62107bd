CARGO ?= cargo
TARGET := $(or $(CARGO_TARGET_DIR),target)
BIN := $(TARGET)/release
DEMO := $(TARGET)/demo
VENV := $(TARGET)/venv

# `make build GMP=bundled` compiles GMP even if the system has one that serves.
GMP ?= $(shell scripts/which-gmp)
WITH_GMP = $(if $(filter system,$(GMP)),--features gmp-mpfr-sys/use-system-libs)

# The tests, by name, whose code differs between the arithmetic paths. Those of the kernels try every path by themselves.
ARITHMETIC_TESTS := arith:: prove:: factor:: search:: --skip _lanes_agree --skip lanes::divisor_test --skip lanes::long

.PHONY: demo build install check-install test lint bench tools peers

# Certifies the tables in fixtures/tables/ with a throwaway key, and verifies the result.
demo: build
	mkdir -p $(DEMO)
	XDG_CONFIG_HOME="$$(cd $(DEMO) && pwd)" $(BIN)/primeseal certify fixtures/tables/* -o $(DEMO)/tables.seal
	$(BIN)/primeseal-verify $(DEMO)/tables.seal

build: tools
	$(CARGO) build --release --locked -p primeseal -p primeseal-verify $(WITH_GMP)

install: tools
	$(CARGO) install --locked --path verifier
	$(CARGO) install --locked --path prover $(WITH_GMP)

# The same, with a primeseal that takes --mpi.
.PHONY: install-mpi
install-mpi: mpi-tools
	$(CARGO) install --locked --path verifier
	$(CARGO) install --locked --path prover --features mpi $(WITH_GMP)

# Installs both programs from the last commit and from its packages, in a temporary folder.
check-install: tools
	CARGO_TARGET_DIR=$(abspath $(TARGET)) scripts/check-install

# Many tests wait for a budget to run out, and others can use the cores meanwhile.
export RUST_TEST_THREADS ?= $(shell echo $$(($$(getconf _NPROCESSORS_ONLN) + 2)))

# The tests of the two programs. The first run is on the fastest arithmetic path, and the loop takes those below it.
test: peers
	$(CARGO) test --workspace --locked
	$(TARGET)/debug/primeseal-verify fixtures/valid --claims fixtures/valid/claims.txt --junit $(TARGET)/fixtures.xml
	for path in $$($(TARGET)/debug/primeseal --version | sed 's/.*ifma.*/avx2 portable/; t; s/.*avx2.*/portable/; t; d'); do \
	  PRIMESEAL_ARITH=$$path $(CARGO) test --workspace --locked --lib -- $(ARITHMETIC_TESTS) || exit; done

# The rest of the tests.
.PHONY: test-all test-ifma test-large test-with-tools
test-all: export PRIMESEAL_STAND_INS := yes
test-all: second-checker test-ifma test-large test-with-tools test-mpi test-web test-python test-coq

# On a processor with AVX2 alone, runs IFMA's kernels on stand-ins, for which one test is too long.
test-ifma: export PRIMESEAL_STAND_INS := yes
test-ifma: tools
	$(CARGO) build --workspace --locked --bins --tests
	if $(TARGET)/debug/primeseal --version | grep -q avx2; then \
	  $(CARGO) test --workspace --locked --lib -- arith::lanes:: && \
	  PRIMESEAL_ARITH=avx512-ifma $(CARGO) test --workspace --locked --lib -- $(ARITHMETIC_TESTS) \
	    --skip every_method_refutes_composites; fi

# Floods, gzip bombs and long logs.
test-large: tools
	$(CARGO) test --workspace --locked --test e2e -- --ignored hostile:: flow::
	$(CARGO) test --workspace --locked --test verifier -- --ignored demands::

# Has other programs take our pages, pictures, hook and cluster scripts.
test-with-tools: peers
	@scripts/install-missing chromium graphviz openmpi-bin parallel pre-commit
	$(CARGO) test --workspace --locked --test e2e -- --ignored pages:: site:: pictures:: docs:: help:: ci:: clusters:: --skip slurm

# Runs --mpi on 1, 2 and 5 ranks of this machine.
.PHONY: test-mpi
test-mpi: mpi-tools
	$(CARGO) test --workspace --locked --test e2e -- --ignored ranks:: --skip slurm

# Writes target/web/verify.html, the verifier as one page.
.PHONY: web test-web
web: tools
	@scripts/install-missing openssl python3
	bindings/web/build

test-web: web
	$(call test-page,$(TARGET)/web/verify.html)

define test-page
@scripts/install-missing chromium firefox-esr
for browser in chromium firefox; do PRIMESEAL_BROWSER=$$browser PRIMESEAL_PAGE=$(abspath $(1)) \
  $(CARGO) test --workspace --locked --test e2e -- --ignored web:: || exit; done
endef

# Writes the downloads to target/dist/. `make dist PARTS='aarch64-linux page'` writes only those.
.PHONY: dist dist-verifier test-dist
DIST_VENV := $(TARGET)/dist-venv
dist: $(DIST_VENV)/ready
	$(DIST_VENV)/bin/python -B downloads/build.py $(PARTS)

# Writes the primeseal-verify of a download, and nothing else, to target/dist-verifier/.
dist-verifier: $(DIST_VENV)/ready
	$(DIST_VENV)/bin/python -B downloads/build.py --verifier $(PARTS)

# Tests the files that `make dist` has written.
test-dist: tools $(DIST_VENV)/ready
	@scripts/install-missing qemu-user libc6-arm64-cross man-db zsh fish curl unzip
	$(DIST_VENV)/bin/python -B -m unittest discover --verbose -s tests/downloads
	$(call test-page,$(TARGET)/dist/verify.html)

$(DIST_VENV)/ready: downloads/requirements.txt
	@scripts/install-missing python3-venv
	python3 -m venv --clear $(DIST_VENV)
	$(DIST_VENV)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

# Checks the workflow, and the shell scripts that it and the action run.
.PHONY: lint-workflows
lint-workflows:
	@scripts/install-missing shellcheck
	shellcheck scripts/fetch-primeseal scripts/actionlint bindings/web/build
	scripts/actionlint

# Writes the Python module and both programs to target/wheels/, as a wheel that needs no compiler.
.PHONY: wheel test-python
wheel: tools $(VENV)/ready
	rm -rf $(TARGET)/wheels
	CARGO_TARGET_DIR=$(abspath $(TARGET)) $(VENV)/bin/pip wheel --disable-pip-version-check \
	  --wheel-dir $(TARGET)/wheels ./bindings/python

# Installs a wheel in a fresh environment outside the checkout, and tests it there.
test-python: export PRIMESEAL_PROFILE ?= dev
test-python: wheel
	work=$$(mktemp -d) && trap 'rm -rf "$$work"' EXIT && cd "$$work" && python3 -m venv env && \
	  env/bin/pip install --quiet --disable-pip-version-check --no-index $(abspath $(TARGET))/wheels/*.whl && \
	  env/bin/python -B -m unittest discover -s $(CURDIR)/bindings/python/tests

# Has coqc check what `export --format coq` writes.
.PHONY: test-coq coq-tools
test-coq: coq-tools
	$(CARGO) test --workspace --locked --test e2e -- --ignored coq::

coq-tools: tools
	@scripts/install-missing coq libcoq-coqprime

# Runs the cluster examples under a one-node Slurm that it starts and stops. It needs root.
.PHONY: test-slurm
test-slurm: mpi-tools
	@scripts/install-missing slurm-wlm munge iproute2
	$(CARGO) test --workspace --locked --test e2e --no-run
	$(CARGO) fetch --locked
	CARGO_NET_OFFLINE=true scripts/with-slurm $(CARGO) test --workspace --locked --test e2e -- --ignored --test-threads 1 slurm

# Runs --mpi on hosts that are network namespaces of its own making. It needs root.
.PHONY: test-hosts
test-hosts: mpi-tools
	@scripts/install-missing iproute2 procps
	$(CARGO) test --workspace --locked --test e2e -- --ignored hosts::

# Builds both programs for aarch64 Linux, and tests them under an emulator.
.PHONY: test-arm
test-arm: peers
	@scripts/install-missing gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
	scripts/test-arm

# Builds both programs for Windows, and tests them under Wine. `make test-windows EXE=FOLDER` takes finished ones.
.PHONY: test-windows
test-windows: peers
	@scripts/install-missing gcc-mingw-w64-x86-64 wine wine64
	scripts/test-windows $(EXE)

lint: mpi-tools $(VENV)/ready
	$(VENV)/bin/ruff check
	$(VENV)/bin/ruff format --check
	$(VENV)/bin/mypy --strict --follow-untyped-imports --cache-dir $(TARGET)/mypy bindings/python/backend.py bindings/python/primeseal
	$(VENV)/bin/mypy --strict --cache-dir $(TARGET)/mypy downloads tests/downloads
	$(CARGO) fmt --all --check
	$(CARGO) clippy --workspace --all-targets --all-features --locked -- -D warnings
	$(CARGO) clippy --package primeseal --no-default-features --locked -- -D warnings
	@# The unit tests as a processor without IFMA builds them.
	$(CARGO) clippy --workspace --lib --profile test --locked -- --cfg lacks_ifma -D warnings

# Holds the verifier to the checker in Python. `make second-checker SEED=2 MUTANTS=100000` tries more.
.PHONY: second-checker
second-checker: $(VENV)/ready
	$(CARGO) build --locked --workspace --bins --tests
	PRIMESEAL_VERIFY=$(TARGET)/debug/primeseal-verify $(VENV)/bin/python -B -m unittest discover -s tests/second_checker

# Mutation testing of the trusted core. `make mutants MUTATE='rules/*'` takes a part of it.
# The quick pass leaves to the full one what it misses. A mutant that runs for ever counts as caught.
.PHONY: mutants
MUTATE ?= {arith,rules,check}/*
mutants: tools
	@$(CARGO) mutants --version || $(CARGO) install --locked cargo-mutants@27.1.0
	rm -rf $(TARGET)/mutants/mutants.out
	for pass in quick full; do scripts/mutants $$pass --file 'verifier/src/core/$(MUTATE).rs'; \
	  status=$$?; case $$status in 0|2|3) ;; *) exit $$status;; esac; done; \
	  test ! -s $(TARGET)/mutants/mutants.out/missed.txt

$(VENV)/ready: tests/requirements.txt
	@scripts/install-missing python3-venv
	python3 -m venv --clear $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --requirement $<
	touch $@

# Prints Markdown tables. `make bench TOPIC=search` runs one file of tests/benches/, and PART one part of some.
bench: peers mpi-tools coq-tools web
	@scripts/install-missing chromium
	$(CARGO) bench --locked -p primeseal-tests --bench '$(or $(TOPIC),*)' -- $(PART)

# Ten minutes on each reader. `make fuzz SECONDS=60 READERS='seal pari'` does less.
.PHONY: fuzz
fuzz: tools
	cargo fuzz --version || $(CARGO) install --locked cargo-fuzz
	scripts/fuzz $(or $(SECONDS),600) $(READERS)

# The bundled GMP is built from source, which takes a C compiler and m4.
tools:
	@scripts/install-missing build-essential m4

# Open MPI, and the libclang with which the mpi crate reads its header.
.PHONY: mpi-tools
mpi-tools: tools
	@scripts/install-missing openmpi-bin libopenmpi-dev libclang-dev pkg-config

# The programs that the tests and the benchmarks compare with.
peers: tools
	@scripts/install-missing pari-gp gmp-ecm libmath-prime-util-perl openssh-client openssl curl man-db strace time
