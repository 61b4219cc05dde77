"""Tunes a hand-written method's settings on training scenes, by an evolution strategy.

    python scripts/experiments/tune.py search crossing=1.4 travel=0.02 horizon=0.8

It minimises `occ + int` with small prices on `off` and `travel`, summed over the datasets.
"""

import argparse
import json
import math
import random
import statistics
import subprocess

Settings = dict[str, float]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("method")
    parser.add_argument("start", nargs="+", metavar="KEY=VALUE", help="positive numbers")
    parser.add_argument("--datasets", nargs="+", default=["nba", "stu"])
    parser.add_argument(
        "--prices", type=json.loads, default={"occ": 1, "int": 1, "off": 0.2, "travel": 0.0015}
    )
    parser.add_argument("--generations", type=int, default=10)
    parser.add_argument("--binary", default="target/release/label-cli")
    args = parser.parse_args()

    def cost(settings: Settings) -> float:
        flags = [f"--set={args.method}.{key}={value}" for key, value in settings.items()]
        command = [args.binary, "evaluate", "--json", "--split", "train", "--method", args.method, *flags]
        rows = [
            json.loads(subprocess.check_output([*command, "--dataset", name]))[0] for name in args.datasets
        ]
        return float(sum(price * row[figure] for row in rows for figure, price in args.prices.items()))

    rng = random.Random(0)
    centre = {key: float(value) for key, value in (pair.split("=") for pair in args.start)}
    for generation in range(args.generations):
        spread = 0.45 * 0.88**generation
        tried = [
            {key: value * math.exp(rng.gauss(0, spread)) for key, value in centre.items()} for _ in range(12)
        ]
        best = sorted(tried, key=cost)[:3]
        centre = {key: statistics.geometric_mean(settings[key] for settings in best) for key in centre}
        print(f"{cost(centre):.4f}", *(f"{key}={value:.3g}" for key, value in centre.items()), flush=True)


if __name__ == "__main__":
    main()
