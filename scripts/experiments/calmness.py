"""Plots conflicts against travel for each method, as its price on motion varies.

pip install matplotlib
python scripts/experiments/calmness.py
"""

import argparse
import json
import subprocess

from matplotlib import pyplot

DATASETS = ["nba", "stu"]
# Each method's settings, one list for each point of its line.
SWEEPS: dict[str, list[list[str]]] = {
    "plan": [[f"travel={price}"] for price in (0.02, 0.05, 0.1, 0.2, 0.4)],
    "search": [
        [f"travel={price}", f"later_travel={price * 1.1}"] for price in (0.005, 0.01, 0.02, 0.04, 0.08)
    ],
    "hindsight": [[f"travel={price * 0.75}", f"later_travel={price}"] for price in (0.005, 0.02, 0.08)],
    "rl": [[]],
    "guided": [[]],
}


def evaluate(binary: str, dataset: str, method: str, settings: list[str]) -> dict[str, float]:
    flags = [f"--set={method}.{setting}" for setting in settings]
    output = subprocess.check_output(
        [binary, "evaluate", "--json", "--dataset", dataset, "--method", method, *flags]
    )
    return dict(json.loads(output)[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--binary", default="target/release/label-cli")
    parser.add_argument("--picture", default="docs/pictures/calmness.png")
    args = parser.parse_args()
    figure, panels = pyplot.subplots(1, len(DATASETS), figsize=(10, 4), layout="constrained")
    for panel, dataset in zip(panels, DATASETS, strict=True):
        for method, sweep in SWEEPS.items():
            rows = [evaluate(args.binary, dataset, method, settings) for settings in sweep]
            conflicts = [row["occ"] + row["int"] for row in rows]
            panel.plot([row["travel"] for row in rows], conflicts, marker="o", label=method)
        panel.set(title=dataset, xlabel="travel (m)", ylabel="occ + int", yscale="log")
        panel.grid(alpha=0.3, which="both")
    panels[0].legend()
    figure.savefig(args.picture, dpi=100)


if __name__ == "__main__":
    main()
