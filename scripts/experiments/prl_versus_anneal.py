"""Compares Progressive RL with annealing at the paper's 420,000 evaluations, sizes and label densities.

    python scripts/experiments/prl_versus_anneal.py

The paper's points of interest are not published, so these are generated: half in clusters, half evenly
spread. Density is the labels' area over the frame's. Markers have a radius of 5, labels stand 10 from their
points on a ring of eight, and text is 12 high, as in the paper.
"""

import argparse
import json
import math
import random
import statistics
import subprocess
import tempfile
from pathlib import Path


def write_points(path: Path, count: int, density: float) -> int:
    """Returns the side of the square frame."""
    rng = random.Random(count)
    widths = [12 * rng.randint(3, 8) for _ in range(count)]
    side = round(math.sqrt(sum(widths) * 12 / density))
    centres = [(rng.random(), rng.random()) for _ in range(40)]
    rows = ["name,x,y,width,height"]
    for index, width in enumerate(widths):
        x, y = (rng.gauss(middle, 0.05) % 1 if index % 2 else rng.random() for middle in rng.choice(centres))
        rows.append(f"p{index},{x * side:.2f},{y * side:.2f},{width},12")
    path.write_text("\n".join(rows))
    return side


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--binary", default="target/release/label-cli")
    parser.add_argument("--seeds", type=int, default=3)
    args = parser.parse_args()
    print("| points | density | `prl` | `anneal` | `solve` |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "points.csv")
        for count in (10_000, 20_000, 32_312):
            for density in (0.05, 0.1, 0.2, 0.3, 0.4):
                side = write_points(path, count, density)
                command = [
                    args.binary,
                    "evaluate",
                    "--json",
                    f"--dataset={path}",
                    f"--size={side}x{side}",
                    "--reach=0",
                    "--radius=5",
                    "--set=points.offset=5",
                ]
                runs = [
                    ["--method=prl,anneal", f"--set=prl.seed={seed}", f"--set=anneal.seed={seed}"]
                    for seed in range(args.seeds)
                ]
                rows = [
                    row
                    for flags in [*runs, ["--method=solve"]]
                    for row in json.loads(subprocess.check_output([*command, *flags]))
                ]
                medians = [
                    statistics.median(row["clean"] for row in rows if row["method"] == name)
                    for name in ("prl", "anneal", "solve")
                ]
                print(
                    f"| {count:,} | {density:.0%} | "
                    + " | ".join(f"{median:,.0f}" for median in medians)
                    + " |",
                    flush=True,
                )


if __name__ == "__main__":
    main()
