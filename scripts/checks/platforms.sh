#!/usr/bin/env bash
# Builds for other systems on Debian for x86-64, and runs what an emulator can. Run scripts/test.sh first.
#
#   scripts/checks/platforms.sh [windows] [arm] [macos] [android]
#
# Needs rustup, and these packages: gcc-mingw-w64-x86-64 wine wine64 gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user.
set -euo pipefail
cd "$(dirname "$0")/../.."
mkdir -p "${CARGO_TARGET_DIR:=target}/platforms"
CARGO_TARGET_DIR="$(cd "$CARGO_TARGET_DIR" && pwd)"
export CARGO_TARGET_DIR CARGO_INCREMENTAL=0
scratch="$CARGO_TARGET_DIR/platforms"

# An unoptimised build is far sooner done, and checks for overflows. Only what does the work is optimised.
profile=(--config profile.dev.debug=false)
for crate in label-env label-kernels label-place; do
  profile+=(--config "profile.dev.package.$crate.opt-level=3")
done
for crate in label-view label-vision tiny-skia; do
  profile+=(--config "profile.dev.package.$crate.opt-level=1")
done

# run_on TARGET CC EMULATOR ENDING [LIBRARY]...: builds with that C compiler, and tests in that emulator.
run_on() {
  local target="$1" cc="$2" emulator="$3" ending="$4"
  shift 4
  local built="$CARGO_TARGET_DIR/$target/debug"
  local options=(--locked --target "$target" "${profile[@]}")
  options+=(--config "target.$target.linker = '$cc'" --config "target.$target.runner = '$emulator'")
  rustup target add "$target"
  cargo build "${options[@]}" -p label-cli -p label-ffi
  "$cc" -Icrates/label-ffi/include crates/label-ffi/examples/place.c "$built/liblabel_placer.a" "$@" -o "$built/place$ending"
  LABEL_EMULATOR="$emulator" LABEL_FOREIGN_CLI="$built/label-cli$ending" LABEL_FOREIGN_C="$built/place$ending" \
    "$CARGO_TARGET_DIR/venv/bin/pytest" -q --durations=5 tests/test_platforms.py
  cargo test "${options[@]}" -p label-kernels -p label-place --lib --tests
}

windows() {
  export WINEPREFIX="$scratch/wine" WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml=" WINEPATH="$scratch"
  # Rust's standard library loads this one function, which Wine 8 has only under an older name.
  printf 'EXPORTS\nProcessPrng = advapi32.SystemFunction036\n' > "$scratch/random.def"
  x86_64-w64-mingw32-gcc -shared "$scratch/random.def" -o "$scratch/bcryptprimitives.dll"
  wine wineboot
  run_on x86_64-pc-windows-gnu x86_64-w64-mingw32-gcc wine .exe -lntdll -luserenv -lws2_32
}

arm() {
  export QEMU_LD_PREFIX=/usr/aarch64-linux-gnu
  run_on aarch64-unknown-linux-gnu aarch64-linux-gnu-gcc qemu-aarch64 "" -lm
}

# label-cli is left out: two of its dependencies hold C, which needs Apple's headers.
macos() {
  rustup target add aarch64-apple-darwin
  cargo check --locked --target aarch64-apple-darwin "${profile[@]}" --no-default-features \
    -p label-ffi -p label-data -p label-eval -p label-view -p label-vision -p label-sweep
}

# Without the NDK, empty archives stand in for Android's libraries. The result shows its alignment, but cannot be loaded.
android() {
  local target=aarch64-linux-android
  rustup target add "$target"
  printf '!<arch>\n' | tee "$scratch/liblog.a" > "$scratch/libunwind.a"
  cargo rustc --locked --target "$target" --config profile.dev.debug=false -p label-ffi -- \
    -C linker=aarch64-linux-gnu-gcc -L "$scratch"
  local alignments
  alignments="$(readelf -lW "$CARGO_TARGET_DIR/$target/debug/liblabel_placer.so" | awk '$1 == "LOAD" { print $NF }' | sort -u)"
  [ "$alignments" = 0x4000 ] || { echo "error: the library is aligned to $alignments, not to 16 KB" >&2 && exit 1; }
}

[ $# -gt 0 ] || set -- windows arm macos android
for system; do
  echo "== $system"
  case "$system" in
    windows | arm | macos | android) "$system" ;;
    *) echo "$system is not windows, arm, macos or android" >&2 && exit 2 ;;
  esac
done
