"""Counts the labels of a map at each doubling of its magnification, for three ways to choose them.

python scripts/experiments/zoom.py FILE [--zoom 64] [--cli label-cli]

FILE is a table of places with the greatest first, and with no label sizes.
"""

import argparse
import csv
import subprocess
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]

# The defaults of `place`.
FRAME = np.array([1280, 800])
RADIUS = 2
PADDING = 2
SIDES = np.array([(1, -1), (-1, -1), (1, 1), (-1, 1), (1, 0), (-1, 0), (0, -1), (0, 1)])


def place(cli: str, *arguments: object) -> list[dict[str, str]]:
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder) / "trace.csv"
        subprocess.run([cli, "place", *map(str, arguments), "-o", trace], check=True, capture_output=True)
        with trace.open(encoding="utf-8") as lines:
            return list(csv.DictReader(lines))


def column(rows: list[dict[str, str]], *names: str) -> Floats:
    return np.array([[float(row[name] or "inf") for name in names] for row in rows])


def parting(apart: Floats, least: Floats, most: Floats) -> Floats:
    """The magnification from which `apart`, magnified, stays out of the box from `least` to `most`."""
    with np.errstate(divide="ignore", invalid="ignore"):
        ends = np.stack([(least + 1e-7) / apart, (most - 1e-7) / apart])
    start, end = ends.min(axis=0).max(axis=-1), ends.max(axis=0).min(axis=-1)
    return np.where(start < end, end, 0.0)


def greedy(anchors: Floats, sizes: Floats, zoom: float) -> Floats:
    """By priority, each label takes the side that is free soonest. It keeps in the frame and off other labels,
    and no label covers the middle of a dot that has one. It may be taken for another dot's."""
    count = len(anchors)
    starts, lows, highs = np.full(count, np.inf), np.zeros((count, 2)), np.zeros((count, 2))
    sizes = sizes + 2 * PADDING
    contacts = RADIUS * SIDES / np.linalg.norm(SIDES, axis=1, keepdims=True)
    for point, (anchor, size) in enumerate(zip(anchors, sizes, strict=True)):
        apart = anchors[:point] - anchor
        reach = size + sizes[:point] + 2 * RADIUS
        near = np.flatnonzero((np.abs(apart) < reach / starts[:point, None]).all(axis=1))
        low = (contacts + (SIDES - 1) / 2 * size)[:, None]
        high = low + size
        labels = parting(apart[near], low - highs[near], high - lows[near])
        dots = np.maximum(parting(apart[near], low, high), parting(-apart[near], lows[near], highs[near]))
        ends = np.maximum(labels, dots)
        framed = np.maximum(-low / anchor, high / (FRAME - anchor)).max(axis=(1, 2))
        free = np.maximum(np.where(ends > starts[near], ends, 1).max(axis=1, initial=1), framed)
        side = free.argmin()
        if free[side] <= zoom:
            starts[point], lows[point], highs[point] = free[side], low[side, 0], high[side, 0]
    return starts


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("file", type=Path)
    parser.add_argument("--zoom", type=int, default=64)
    parser.add_argument("--cli", default="label-cli")
    flags = parser.parse_args()
    doublings = [2**power for power in range(flags.zoom.bit_length())]

    def over_doublings(starts: Floats) -> list[int]:
        return [int((starts <= zoom).sum()) for zoom in doublings]

    def alone(zoom: int) -> int:
        size = "x".join(map(str, FRAME * zoom))
        return sum(row["shown"] == "1" for row in place(flags.cli, flags.file, "--size", size))

    ours = place(flags.cli, flags.file, "--zoom", flags.zoom)
    plain = greedy(column(ours, "anchor_x", "anchor_y"), column(ours, "w", "h"), flags.zoom)
    strict = place(flags.cli, flags.file, "--zoom", flags.zoom, "--method", "greedy")
    counts = {
        "`--zoom`": over_doublings(column(ours, "min_zoom")),
        "`--zoom --method greedy`": over_doublings(column(strict, "min_zoom")),
        "greedy, where a label may be mistaken": over_doublings(plain),
        "`solve` on each zoom alone": [alone(zoom) for zoom in doublings],
    }
    print("| labels by |", " | ".join(f"{zoom}×" for zoom in doublings), "| sum |")
    print("|---" * (len(doublings) + 2) + "|")
    for name, row in counts.items():
        print(f"| {name} |", " | ".join(f"{count:,}" for count in [*row, sum(row)]), "|")


if __name__ == "__main__":
    main()
