# Everything uses --release: HiGHS takes minutes to compile, and compiles again for each profile.
CARGO_FLAGS := --release --locked
PYTHON := .venv/bin/python
INPUT ?= inputs/small.txt
INSTANCES ?= inputs

.PHONY: run test lint build tools

run: tools
	cargo run $(CARGO_FLAGS) -- solve $(INPUT)

test: tools
	cargo test $(CARGO_FLAGS)

lint: tools
	cargo fmt --check
	cargo clippy $(CARGO_FLAGS) --all-targets -- -D warnings

build: tools
	cargo build $(CARGO_FLAGS)

tools:
	@scripts/install-tools.sh cmake c++ libclang
