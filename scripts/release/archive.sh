#!/usr/bin/env bash
# Builds label-cli, the C library and the wheel for this system, and packs them into dist/. Needs Python.
set -euo pipefail
cd "$(dirname "$0")/../.."
built="${CARGO_TARGET_DIR:-target}/release"
name="label-placer-$(rustc --print host-tuple)"

cargo build --release --locked --workspace --lib --bins
rm -rf "dist/$name"
mkdir -p "dist/$name"
cp -R LICENSE-* README.md crates/label-ffi/include datasets docs "dist/$name"
# Each system has some of these.
for file in label-cli.exe label-cli liblabel_placer.{a,so,dylib} label_placer.{dll,dll.lib,lib}; do
  [ ! -f "$built/$file" ] || cp "$built/$file" "dist/$name"
done
"dist/$name/label-cli" place datasets/towns.csv -o "$built/towns.svg"
tar -czf "dist/$name.tar.gz" -C dist "$name"
rm -r "dist/$name"

python -m pip wheel --quiet --no-deps --wheel-dir dist .
