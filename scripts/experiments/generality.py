"""Judges the methods under other cameras, label sizes, crowds and frame rates. Prints a Markdown table.

    python scripts/experiments/generality.py [--players nba] [--walkers stu] [--split test] [--checkpoint PATH]

Each case is a plain table or a view file made from the two datasets, given to `label-cli evaluate`.
"""

import argparse
import csv
import json
import random
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

Row = dict[str, float]
METHODS = ["none", "plan", "rl", "search", "guided"]
VIEWS = {
    "eye level": "position = [0, 1.7, -16]\npitch = 2",
    "low, 15°": "position = [0, 5.5, -17]\npitch = 15",
    "steep, 70°": "position = [0, 18, -6.5]\npitch = 70",
    "straight down": "position = [0, 19, 0]\npitch = 90",
    "from a corner": "position = [-15, 12, -13]\npitch = 32\nyaw = 50",
    "orbiting, 20°/s": "position = [0, 14, -17]\npitch = 40\norbit = 20",
    "swaying like a head": "sway = 10",
}


def piled(rows: list[Row], count: int, spread: float = 0) -> list[Row]:
    """Each scene with others, mirrored in turn, laid over it; side by side if `spread` is above 0."""
    scenes = sorted({row["scene"] for row in rows})
    return [
        row
        | {
            "scene": scenes[(scenes.index(row["scene"]) + layer) % len(scenes)],
            "id": row["id"] + 10_000 * layer,
            "x": row["x"] * (-1) ** layer + spread * (layer % 2 - 0.5),
            "z": row["z"] * (-1) ** (layer // 2) + spread * 0.4 * (layer // 2 - 2),
        }
        for layer in range(count)
        for row in rows
    ]


def resized(rows: list[Row]) -> list[Row]:
    rng = random.Random(0)
    factors = {key: 2 ** rng.uniform(-1, 1) for key in sorted({(row["scene"], row["id"]) for row in rows})}
    return [
        row
        | {"width": 0.9 * factors[row["scene"], row["id"]], "height": 0.5 * factors[row["scene"], row["id"]]}
        for row in rows
    ]


def cases(players: list[Row], walkers: list[Row]) -> Iterator[tuple[str, list[Row], str, list[str]]]:
    """Each case's name, rows, view and further flags."""
    for name, view in VIEWS.items():
        yield name, players, view, []
    yield "labels half to twice the size", resized(players), "", []
    yield "walkers, labels half to twice the size", resized(walkers), "", []
    for rate in (15, 60, 120):
        yield f"{rate} frames a second", players, "", [f"--fps={rate}"]
    for name, rows in ("players", players), ("walkers", walkers):
        yield f"{name}, 10 updates a second drawn at 60", rows, "", ["--fps=60", "--tick=6"]
    yield "1 object", [row for row in players if row["id"] == players[0]["id"]], "", []
    yield "walkers, twice as dense", piled(walkers, 2), "", []
    yield "walkers, three times as dense", piled(walkers, 3), "", []
    yield "about 200 walkers", piled(walkers, 12, spread=24), "position = [0, 34, -40]", []


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--players", default="nba")
    parser.add_argument("--walkers", default="stu")
    parser.add_argument("--split", default="test")
    parser.add_argument("--checkpoint")
    parser.add_argument("--binary", default="target/release/label-cli")
    args = parser.parse_args()
    evaluate = [
        args.binary,
        "evaluate",
        "--json",
        *([f"--checkpoint={args.checkpoint}"] if args.checkpoint else []),
    ]
    with tempfile.TemporaryDirectory() as folder:
        table, view_file = Path(folder, "rows.csv"), Path(folder, "view.toml")

        def positions(dataset: str) -> list[Row]:
            subprocess.check_output(
                [
                    *evaluate,
                    f"--dataset={dataset}",
                    f"--split={args.split}",
                    "--method=none",
                    f"--trace={table}",
                ]
            )
            with table.open() as file:
                return [
                    {key: float(row[key]) for key in ("scene", "time", "id", "x", "z")}
                    for row in csv.DictReader(file)
                ]

        print(
            "| case | "
            + " | ".join(f"`{method}`" for method in METHODS)
            + " |\n"
            + "|---" * (1 + len(METHODS))
            + "|"
        )
        for name, rows, view, flags in cases(positions(args.players), positions(args.walkers)):
            with table.open("w", newline="") as file:
                writer = csv.DictWriter(file, list(rows[0]))
                writer.writeheader()
                writer.writerows(rows)
            view_file.write_text(view)
            found = json.loads(
                subprocess.check_output(
                    [
                        *evaluate,
                        f"--dataset={table}",
                        f"--view={view_file}",
                        f"--method={','.join(METHODS)}",
                        *flags,
                    ]
                )
            )
            print(
                f"| {name} | "
                + " | ".join(f"{row['occ']:.3f} / {row['int']:.3f} / {row['travel']:.1f}" for row in found)
                + " |",
                flush=True,
            )


if __name__ == "__main__":
    main()
