#!/usr/bin/env bash
# Fuzzes the readers of inputs and of policies, each for this many seconds. Needs `cargo install cargo-fuzz`.
set -euo pipefail
cd "$(dirname "$0")/../.."
for target in input policy; do
  mkdir -p "fuzz/corpus/$target"
  # The code under test has no unsafe blocks, so the sanitizer, which needs a nightly compiler, is left off.
  cargo fuzz run --sanitizer none "$target" "fuzz/corpus/$target" fuzz/seeds tests/formats -- -max_total_time="${1:-120}" -timeout=10
done
