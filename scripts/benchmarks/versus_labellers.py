"""Places the same points with our methods, vega-label, textalloc and adjustText, in one run.

    pip install matplotlib textalloc adjustText
    npm install --prefix target/vega vega-label vega-scenegraph
    python scripts/benchmarks/versus_labellers.py POINTS.csv 792x612

The file has the columns name,x,y,width,height, in pixels. Every tool is given those rectangles, and every
result is judged here by one rule: a label is clean if it is in the frame, and overlaps no label or anchor.
"""

import argparse
import csv
import json
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import adjustText
import numpy as np
from matplotlib import pyplot
from matplotlib.transforms import Bbox
from textalloc.non_overlapping_boxes import get_non_overlapping_boxes

Array = Any  # rows of x, y, width, height; a label that is hidden is NaN
Result = tuple[Array, float]


def ours(binary: str, path: Path, size: str, flags: str) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        trace = Path(folder, "labels.csv")
        command = [
            binary,
            "evaluate",
            "--json",
            f"--dataset={path}",
            f"--size={size}",
            f"--trace={trace}",
            *flags.split(),
        ]
        seconds = json.loads(subprocess.check_output(command))[0]["us_per_frame"] / 1e6
        rows = list(csv.DictReader(trace.read_text().splitlines()))
    return np.array(
        [[float(row[key]) if row["shown"] == "1" else np.nan for key in "xywh"] for row in rows]
    ), seconds


def vega(points: Array, frame: Array, modules: Path) -> Result:
    script = Path(__file__).with_name("vega_label.mjs").read_text()
    task = json.dumps({"points": points.tolist(), "frame": frame.tolist()})
    found = json.loads(
        subprocess.check_output(
            ["node", "--input-type=module", "-e", script], input=task.encode(), cwd=modules
        )
    )
    return np.array(found["labels"], float), found["seconds"]


def textalloc(points: Array, frame: Array) -> Result:
    boxes = [(x, y, width, height, "") for x, y, width, height in points]
    options = {
        "aspect_ratio": 1,
        "margin": 0,
        "min_distance": 0.001,
        "max_distance": 0.2,
        "verbose": False,
        "nbr_candidates": 200,
    }
    started = time.perf_counter()
    placed, _ = get_non_overlapping_boxes(
        boxes,
        (0, frame[0]),
        (0, frame[1]),
        **options,
        draw_all=False,
        scatter_xy=points[:, :2],
        lines_xyxy=None,
        scatter_sizes=None,
        scatter_plot_bbs=None,
        text_scatter_sizes=np.zeros(len(points)),
        direction=None,
        draw_lines=True,
        avoid_label_lines_overlap=False,
        avoid_crossing_label_lines=False,
        priority_strategy=None,
    )
    labels = np.full_like(points, np.nan)
    for x, y, width, height, _, index in placed:
        labels[index] = x, y, width, height
    return labels, time.perf_counter() - started


def adjust_text(points: Array, frame: Array) -> Result:
    axes = pyplot.figure(figsize=tuple(frame / 100), dpi=100).add_axes(
        (0, 0, 1, 1), xlim=(0, frame[0]), ylim=(0, frame[1])
    )
    texts: list[Any] = [axes.text(x, y, "x", ha="center", va="center") for x, y, _, _ in points]
    for text, size in zip(texts, points[:, 2:], strict=True):
        text.get_window_extent = lambda *_, text=text, size=size, **__: Bbox.from_bounds(
            *(text.get_position() - size / 2), *size
        )
    started = time.perf_counter()
    adjustText.adjust_text(texts, x=points[:, 0], y=points[:, 1], ax=axes)
    seconds = time.perf_counter() - started
    return np.hstack([[text.get_position() for text in texts] - points[:, 2:] / 2, points[:, 2:]]), seconds


def judge(points: Array, labels: Array, frame: Array) -> tuple[int, float]:
    """The clean labels, and the 95th percentile of the gap in label heights."""
    low, high, anchors, clean = labels[:, :2], labels[:, :2] + labels[:, 2:], points[:, :2], 0
    shown = np.flatnonzero(~np.isnan(labels[:, 0]))
    for index in shown:
        overlaps = (np.minimum(high, high[index]) - np.maximum(low, low[index]) > 1e-3).all(1).sum() > 1
        covers = (np.minimum(anchors - low[index], high[index] - anchors) > 1e-3).all(1).any()
        clean += not overlaps and not covers and min(*low[index], *(frame - high[index])) > -1e-3
    gaps = np.linalg.norm(np.clip(anchors, low, high) - anchors, axis=1) / labels[:, 3]
    return clean, float(np.percentile(gaps[shown], 95))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("points", type=Path)
    parser.add_argument("size")
    parser.add_argument("--binary", default="target/release/label-cli")
    parser.add_argument("--modules", type=Path, default=Path("target/vega"))
    args = parser.parse_args()
    rows = csv.DictReader(args.points.read_text().splitlines())
    points = np.array([[float(row[key]) for key in ("x", "y", "width", "height")] for row in rows])
    frame = np.array([float(side) for side in args.size.split("x")])
    tools: dict[str, Callable[[], Result]] = {
        "`greedy`": lambda: ours(args.binary, args.points, args.size, "--method=greedy"),
        "`solve --reach 0`": lambda: ours(args.binary, args.points, args.size, "--method=solve --reach=0"),
        "`solve --reach 6`": lambda: ours(args.binary, args.points, args.size, "--method=solve --reach=6"),
        "vega-label": lambda: vega(points, frame, args.modules),
    }
    if len(points) <= 2000:  # beyond that they take minutes
        tools |= {
            "textalloc": lambda: textalloc(points, frame),
            "adjustText": lambda: adjust_text(points, frame),
        }
    print("| tool | clean | `gap_p95` | ms |\n|---|---|---|---|")
    for name, tool in tools.items():
        labels, seconds = tool()
        clean, gap = judge(points, labels, frame)
        print(f"| {name} | {clean} | {gap:.1f} | {seconds * 1000:.1f} |", flush=True)


if __name__ == "__main__":
    main()
