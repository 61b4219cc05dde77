#!/usr/bin/env bash
# Writes the C header from the library's source. With --verify, only checks that it is up to date.
set -euo pipefail
cd "$(dirname "$0")/../.."
tools="${CARGO_TARGET_DIR:-$PWD/target}/tools"
[ -x "$tools/bin/cbindgen" ] || CARGO_TARGET_DIR="$tools/build" cargo install --quiet --debug --locked --root "$tools" cbindgen@0.29.2
"$tools/bin/cbindgen" --quiet --config crates/label-ffi/cbindgen.toml --output crates/label-ffi/include/label_placer.h "$@" crates/label-ffi/src/lib.rs
