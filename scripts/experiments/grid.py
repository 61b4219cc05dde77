"""Trains every variant of a grid with every seed, and tabulates the mean and spread.

    python scripts/experiments/grid.py scripts/experiments/grids/parts.toml count       # how many cells there are
    python scripts/experiments/grid.py scripts/experiments/grids/parts.toml run         # all of them, one after another
    python scripts/experiments/grid.py scripts/experiments/grids/parts.toml run 7       # only cell 7, as in a cluster's job array
    python scripts/experiments/grid.py scripts/experiments/grids/parts.toml command 7   # print that cell's `train` call
    python scripts/experiments/grid.py scripts/experiments/grids/parts.toml table

A cell that was begun is resumed, and one that is finished returns at once.
"""

import argparse
import json
import re
import shlex
import statistics
import subprocess
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

DIGITS = {"occ": 4, "int": 4, "dist": 2, "travel": 2}


@dataclass
class Grid:
    """A TOML file with `train` (flags for all), `seeds`, `evaluate` (datasets), `split` and `[variants]`."""

    spec: dict[str, Any]
    folder: Path
    binary: str

    @classmethod
    def read(cls, path: Path, out: Path, binary: str) -> "Grid":
        return cls(tomllib.loads(path.read_text()), out / path.stem, binary)

    def cells(self) -> list[tuple[str, int]]:
        return [(variant, seed) for variant in self.spec["variants"] for seed in self.spec["seeds"]]

    def run_folder(self, variant: str, seed: int) -> Path:
        return self.folder / f"{re.sub(r'[^A-Za-z0-9.]+', '-', variant)}-{seed}"

    def command(self, variant: str, seed: int) -> list[str]:
        folder = self.run_folder(variant, seed)
        settings = [f"--set={setting}" for setting in self.spec["variants"][variant]]
        resume = ["--resume"] if (folder / "checkpoint.safetensors").exists() else []
        return [
            self.binary,
            "train",
            *self.spec["train"],
            *settings,
            f"--seed={seed}",
            f"--out={folder}",
            *resume,
        ]

    def figures(self, variant: str, dataset: str) -> list[dict[str, float]]:
        """One row for each seed."""
        runs = [f"--checkpoint={self.run_folder(variant, seed)}" for seed in self.spec["seeds"]]
        command = [
            self.binary,
            "evaluate",
            "--json",
            "--method=rl",
            f"--dataset={dataset}",
            f"--split={self.spec['split']}",
        ]
        return list(json.loads(subprocess.check_output([*command, *runs])))

    def table(self) -> str:
        lines = [
            "| variant | dataset | " + " | ".join(f"`{name}`" for name in DIGITS) + " |",
            "|---" * (2 + len(DIGITS)) + "|",
        ]
        for dataset in self.spec["evaluate"]:
            for variant in self.spec["variants"]:
                rows = self.figures(variant, dataset)
                cells = [spread([row[name] for row in rows], digits) for name, digits in DIGITS.items()]
                lines.append(f"| {variant} | `{dataset}` | " + " | ".join(cells) + " |")
        return "\n".join(lines)


def spread(values: list[float], digits: int) -> str:
    deviation = f" ± {statistics.stdev(values):.{digits}f}" if len(values) > 1 else ""
    return f"{statistics.fmean(values):.{digits}f}{deviation}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("grid", type=Path)
    parser.add_argument("action", choices=["count", "run", "command", "table"])
    parser.add_argument("index", type=int, nargs="?", help="one cell, from 0")
    parser.add_argument("--out", type=Path, default=Path("runs"))
    parser.add_argument("--binary", default="target/release/label-cli")
    args = parser.parse_args()
    grid = Grid.read(args.grid, args.out, args.binary)
    cells = grid.cells()
    if args.index is not None and not 0 <= args.index < len(cells):
        parser.error(f"the cells run from 0 to {len(cells) - 1}")
    if args.action in ("count", "table"):
        print(len(cells) if args.action == "count" else grid.table())
        return
    for cell in cells if args.index is None else [cells[args.index]]:
        if args.action == "command":
            print(shlex.join(grid.command(*cell)))
        else:
            subprocess.run(grid.command(*cell), check=True)


if __name__ == "__main__":
    main()
