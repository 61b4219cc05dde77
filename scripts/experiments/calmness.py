"""Plots `occ` against `dist` for every method as its calmness setting varies.

python scripts/experiments/grid.py scripts/experiments/grids/calmness.toml run
pip install matplotlib
python scripts/experiments/calmness.py
"""

import argparse
import json
import subprocess
from pathlib import Path

from grid import Grid
from matplotlib import pyplot

SWEEPS = {
    "force": [
        [f"force.spring={spring}", f"force.strength={spring * 6.6}"] for spring in (0.25, 0.5, 1, 2, 3)
    ],
    "plan": [
        [f"plan.travel={price / 2}", f"plan.dist={price}"] for price in (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)
    ],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--out", type=Path, default=Path("runs"))
    parser.add_argument("--binary", default="target/release/label-cli")
    parser.add_argument("--picture", default="docs/pictures/calmness.png")
    args = parser.parse_args()
    grid = Grid.read(Path(__file__).parent / "grids/calmness.toml", args.out, args.binary)

    def evaluate(dataset: str, method: str, settings: list[str]) -> dict[str, float]:
        command = [
            args.binary,
            "evaluate",
            "--json",
            f"--dataset={dataset}",
            f"--split={grid.spec['split']}",
            f"--method={method}",
        ]
        return dict(
            json.loads(subprocess.check_output([*command, *(f"--set={setting}" for setting in settings)]))[0]
        )

    figure, panels = pyplot.subplots(1, len(grid.spec["evaluate"]), figsize=(10, 4), layout="constrained")
    for panel, dataset in zip(panels, grid.spec["evaluate"], strict=True):
        lines = {
            method: [evaluate(dataset, method, settings) for settings in sweep]
            for method, sweep in SWEEPS.items()
        }
        lines["rl, fine-tuned"] = [grid.figures(variant, dataset)[0] for variant in grid.spec["variants"]]
        lines |= {"rl, shipped": [evaluate(dataset, "rl", [])], "none": [evaluate(dataset, "none", [])]}
        for name, rows in lines.items():
            panel.plot([row["dist"] for row in rows], [row["occ"] for row in rows], marker="o", label=name)
        panel.set(title=dataset, xlabel="dist (m)", ylabel="occ", yscale="log")
        panel.grid(alpha=0.3, which="both")
    panels[0].legend()
    figure.savefig(args.picture, dpi=100)


if __name__ == "__main__":
    main()
