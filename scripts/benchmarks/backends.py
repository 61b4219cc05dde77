"""Times training on the CPU and on a GPU, with the default network and a large one.

    python scripts/benchmarks/backends.py [--binary target/release/label-cli]

The binary needs the cargo feature `wgpu`. A short run is subtracted from a longer one, which leaves out the time that
compiling shaders takes.
"""

import argparse
import csv
import re
import subprocess
import sys
import tempfile
from pathlib import Path


def train(binary: Path, config: str, backend: str, steps: int) -> tuple[int, list[float], str]:
    """The steps taken, the seconds in rollouts and in updates, and the adapter's name."""
    with tempfile.TemporaryDirectory() as folder:
        flags = ["--config", config, "--backend", backend, "--steps", str(steps), "--set", "validations=1"]
        done = subprocess.run([binary, "train", *flags, "--out", folder], capture_output=True, text=True)
        if done.returncode != 0:
            sys.exit(done.stderr)
        with open(Path(folder) / "iterations.csv", newline="") as file:
            taken = int(list(csv.DictReader(file))[-1]["steps"])
    seconds = [float(part) for part in re.findall(r"([\d.]+) in (?:rollouts|updates)", done.stderr)]
    adapter = re.search(r"training on (.*)", done.stderr)
    return taken, seconds, adapter[1] if adapter else "the CPU"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--binary", type=Path, default="target/release/label-cli")
    parser.add_argument("--steps", type=int, default=500_000, help="of the longer run")
    parser.add_argument("--configs", default="default,large")
    arguments = parser.parse_args()
    print("| config | on | µs a step in rollouts | in updates |\n|---|---|---|---|")
    for config in arguments.configs.split(","):
        for backend in ("cpu", "wgpu"):
            few, short, _ = train(arguments.binary, config, backend, arguments.steps // 5)
            many, long, adapter = train(arguments.binary, config, backend, arguments.steps)
            if many == few:
                sys.exit(f"{arguments.steps} steps are only one iteration of `{config}`; raise --steps")
            rollouts, updates = ((b - a) * 1e6 / (many - few) for a, b in zip(short, long, strict=True))
            print(f"| `{config}` | {adapter} | {rollouts:.1f} | {updates:.1f} |", flush=True)


if __name__ == "__main__":
    main()
