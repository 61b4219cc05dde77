#!/usr/bin/env bash
# Checks that programs written against any release still build, with `cargo semver-checks`.
set -euo pipefail
cd "$(dirname "$0")/../.."
# The last alone would not do: it keeps renamed types as aliases, which the tool does not check.
releases=(8fbf9c3 beeeccf)
mkdir -p "${CARGO_TARGET_DIR:=target}"
CARGO_TARGET_DIR="$(cd "$CARGO_TARGET_DIR" && pwd)"
export CARGO_TARGET_DIR
tools="$CARGO_TARGET_DIR/tools"
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT

if [ ! -x "$tools/bin/cargo-semver-checks" ]; then
  # Its own profile would optimise all that it depends on, which takes far longer than it saves.
  CARGO_TARGET_DIR="$scratch/build" cargo install --quiet --locked --debug --config profile.dev.debug=false \
    --config 'profile.dev.package."*".opt-level=0' \
    --root "$tools" cargo-semver-checks@0.51.0
fi

# Left to itself, the tool would build Burn twice for each crate. It is given rustdoc's JSON instead. Only rustdoc
# may see RUSTC_BOOTSTRAP, as build scripts that watch it would rebuild everything.
cat > "$tools/rustdoc-json" <<'SCRIPT'
#!/bin/sh
RUSTC_BOOTSTRAP=1 exec rustdoc "$@" -Zunstable-options --output-format=json \
  --document-private-items --document-hidden-items --cap-lints=allow
SCRIPT
chmod +x "$tools/rustdoc-json"

# describe FOLDER: writes the API of this folder's workspace there.
describe() {
  rm -rf "$CARGO_TARGET_DIR/doc"
  RUSTDOC="$tools/rustdoc-json" cargo doc --quiet --workspace --lib --no-deps --all-features
  mkdir "$scratch/api"
  mv "$CARGO_TARGET_DIR"/doc/*.json "$scratch/api"
  mv "$scratch/api" "$1"
}

describe "$scratch/now"

status=0
for index in "${!releases[@]}"; do
  release="${releases[index]}"
  # A release never changes, so it is described once for each target folder.
  released="$CARGO_TARGET_DIR/api-$release"
  if [ ! -d "$released" ]; then
    mkdir "$scratch/$release"
    git archive "$release" | tar -x -C "$scratch/$release"
    (
      cd "$scratch/$release"
      # Under a version of its own, cargo keeps its builds apart from the others', and shares the dependencies'.
      sed -i.old "s/version = \"0.1.0\"/version = \"0.0.$((index + 1))\"/" Cargo.toml
      describe "$released"
    )
  fi
  for before in "$released"/*.json; do
    crate="$(basename "$before")"
    echo "== ${crate%.json} against $release"
    "$tools/bin/cargo-semver-checks" semver-checks --release-type minor \
      --baseline-rustdoc "$before" --current-rustdoc "$scratch/now/$crate" || status=1
  done
done
exit "$status"
