"""Compares `guided` with `search` on clean and rough plays, and over all four. Prints a Markdown table.

pip install numpy
python scripts/experiments/rough.py plays.csv [--checkpoint PATH]
"""

import argparse
import json
import subprocess

import numpy as np

CASES = {"clean": [], "noise": ["--noise=0.03"], "drift": ["--drift=0.06"], "tick": ["--tick=3"]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("dataset")
    parser.add_argument("--checkpoint", default="guided")
    parser.add_argument("--binary", default="target/release/label-cli")
    args = parser.parse_args()
    evaluate = [args.binary, "evaluate", "--json", "--by-scene", "--split=all", "--view=standard"]
    evaluate += [f"--dataset={args.dataset}", f"--checkpoint={args.checkpoint}", "--method=search,guided"]
    cases = [json.loads(subprocess.check_output([*evaluate, *flags])) for flags in CASES.values()]
    print("| method | " + " | ".join(CASES) + " |\n" + "|---" * (1 + len(CASES)) + "|")
    for rows in zip(*cases, strict=True):
        cells = (f"{row['conflicts']:.4f} / {row['travel']:.2f} / {row['accel']:.1f}" for row in rows)
        print(f"| `{rows[0]['method']}` | " + " | ".join(cells) + " |")
    search, guided = np.sum(
        [[[scene["conflicts"] for scene in row["scenes"]] for row in case] for case in cases], 0
    )
    drawn = np.random.default_rng(0).integers(len(search), size=(5000, len(search)))
    low, high = np.percentile(guided[drawn].sum(1) / search[drawn].sum(1), [2.5, 97.5])
    print(
        f"\n`guided` leaves {guided.sum() / search.sum():.0%} of `search`'s conflicts ({low:.0%} to {high:.0%})"
    )


if __name__ == "__main__":
    main()
