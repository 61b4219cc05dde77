#!/usr/bin/env bash
# Installs the last commit in each way that users do, and tries it in an empty folder. Needs the network, and the
# wheel that scripts/test.sh builds. With --quick, it leaves out the ways that optimise all our crates once more.
set -euo pipefail
cd "$(dirname "$0")/../.."
root="$PWD"
mkdir -p "${CARGO_TARGET_DIR:=target}"
CARGO_TARGET_DIR="$(cd "$CARGO_TARGET_DIR" && pwd)"
export CARGO_TARGET_DIR
scratch="$(mktemp -d)"
trap 'rm -rf "$scratch"' EXIT
git clone --quiet --bare . "$scratch/label.git"
# Older pips refuse a URL that has no host.
url="file://localhost$scratch/label.git"

try_binary() (
  mkdir "$1/empty" && cd "$1/empty"
  PATH="$1/bin:$PATH"
  label-cli demo
  label-cli train --steps 20000 --set validations=1
  label-cli evaluate --checkpoint runs/court --method none,rl
  label-cli place volume --scene 3 -o points.png
)

try_python() {
  python3 -m venv --clear "$scratch/venv"
  "$scratch/venv/bin/pip" install --quiet --no-compile "label-placer[matplotlib,pettingzoo,supervision] @ $1"
  for example in replay scatter annotate environment; do
    (cd "$scratch" && venv/bin/python "$root/crates/label-py/examples/$example.py" | tail -n 1)
  done
}

echo "== the packages hold all that they need"
rm -rf "$CARGO_TARGET_DIR/package"
cargo package --quiet --locked --workspace --no-verify --allow-dirty
mkdir "$scratch/crates"
echo "[patch.crates-io]" > "$scratch/patch.toml"
for package in "$CARGO_TARGET_DIR"/package/*.crate; do
  name="$(basename "$package" .crate)"
  tar -xzf "$package" -C "$scratch/crates"
  case "$name" in
    label-cli-* | label-ffi-*) ;;
    *) echo "${name%-*} = { path = '$scratch/crates/$name' }" >> "$scratch/patch.toml" ;;
  esac
done
cli="$(echo "$scratch"/crates/label-cli-*)"
# This also brings the packed lock file up to date, which names our crates as published ones.
cargo check --quiet --all-features --config "$scratch/patch.toml" --manifest-path "$cli/Cargo.toml"

echo "== a new cargo project, built from nothing"
cargo new --quiet --vcs none "$scratch/game"
cp crates/label-place/examples/replay.rs "$scratch/game/src/main.rs"
(
  cd "$scratch/game"
  cargo add --quiet --git "$url" label-place
  CARGO_TARGET_DIR=target cargo run --quiet | tail -n 1
)

echo "== pip install of the wheel"
try_python "file://$(echo "$CARGO_TARGET_DIR"/venv/wheels/label_placer-*.whl)"

[ "${1:-}" != --quick ] || exit 0

echo "== pip install from git"
try_python "git+$url"

echo "== cargo install from the packages"
cargo install --quiet --locked --config "$scratch/patch.toml" --path "$cli" --root "$scratch/packaged"
try_binary "$scratch/packaged"

echo "== cargo install from git"
cargo install --quiet --locked --git "$url" --root "$scratch/git" label-cli
try_binary "$scratch/git"

echo "== a network, an observation and a reward of one's own, trained from another crate"
cargo new --quiet --vcs none "$scratch/research"
cp crates/label-train/examples/own_policy.rs "$scratch/research/src/main.rs"
cp Cargo.lock "$scratch/research"
(
  cd "$scratch/research"
  # label-cli has no library and is not built. With its features and our profile, nothing is compiled twice.
  cargo add --quiet --git "$url" label-data label-eval label-place label-train label-cli
  sed -n '/^\[profile.release.package\]/,/^$/p' "$root/Cargo.toml" >> Cargo.toml
  cargo run --quiet --release | tee figures.txt
  awk '{ occ[$1] = $3 } END { exit !(occ["trained"] > 0 && occ["trained"] < occ["untrained"] / 2) }' figures.txt
)
