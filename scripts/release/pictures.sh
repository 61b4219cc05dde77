#!/usr/bin/env bash
# Makes the README's animation; and the map, from a table of Natural Earth's places (name,lon,lat,population,rank).
set -euo pipefail
places="${1:+$(realpath "$1")}"
cd "$(dirname "$0")/../.."
cli="${LABEL_CLI:-target/release/label-cli}"
scratch="$(mktemp -d)"
trap 'rm -r "$scratch"' EXIT

printf 'position = [3.0, 11.0, -11.0]\nfov = 46\naspect = 1.333\n' > "$scratch/view.toml"
"$cli" place crowd --scene 9 --method none,rl,guided --view "$scratch/view.toml" --size 400x300 --seconds 6 -o docs/pictures/methods.gif

if [ -n "$places" ]; then
  awk -F, 'NR == 1 || $(NF-3) > -11 && $(NF-3) < 32 && $(NF-2) > 36 && $(NF-2) < 61 && $(NF-1) > 50000' "$places" > "$scratch/europe.csv"
  "$cli" place "$scratch/europe.csv" --size 1200x1000 -o docs/pictures/europe.png
fi
