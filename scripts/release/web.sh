#!/usr/bin/env bash
# Builds the npm package, and writes it to web/ in the target folder. Needs Node 20.19 and the network.
set -euo pipefail
cd "$(dirname "$0")/../.."
mkdir -p "${CARGO_TARGET_DIR:=target}/web"
CARGO_TARGET_DIR="$(cd "$CARGO_TARGET_DIR/web" && pwd)"
export CARGO_TARGET_DIR
cd crates/label-web

target=wasm32-unknown-unknown
build=(build --locked --release --target "$target")
# Given as a setting, which cargo joins with the user's own for this target.
build+=(--config "target.$target.rustflags = ['-Ctarget-feature=+simd128']")

if [ -d "$(rustc --print target-libdir --target "$target")" ]; then
  cargo "${build[@]}"
elif dpkg -s rustc-web cargo-web rust-web-src lld-19 >/dev/null 2>&1; then
  # Debian has no standard library for this target, so it is built from source.
  RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 /usr/bin/cargo "${build[@]}" -Zbuild-std=std,panic_abort \
    --config "target.$target.linker = 'wasm-ld-19'"
else
  echo "error: Rust cannot build for WebAssembly yet; run \`rustup target add $target\`, or see docs/web.md" >&2
  exit 1
fi

rm -rf dist
CARGO_TARGET_DIR="$CARGO_TARGET_DIR/bindgen" cargo run --locked --quiet --package label-web-bindgen -- \
  "$CARGO_TARGET_DIR/$target/release/label_web.wasm" dist
npm ci --silent --no-audit --no-fund >&2
npm run --silent build >&2
cp ../../LICENSE-APACHE ../../LICENSE-MIT dist
cp ../../docs/web.md README.md
rm -f "$CARGO_TARGET_DIR"/label-placer-*.tgz
echo "$CARGO_TARGET_DIR/$(npm pack --silent --pack-destination "$CARGO_TARGET_DIR")"
