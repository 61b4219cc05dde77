"""Times and judges our placing beside supervision's `LabelAnnotator(smart_position=True)`, in one run.

    pip install ".[supervision]"
    python scripts/benchmarks/versus_supervision.py SEQUENCE/gt/gt.txt... [--picture both.png [--video FILE]]

Only placing is timed, not drawing. supervision's is its step that moves the labels' rectangles apart.
Ours, and our figures, are those of `label-cli evaluate`.
"""

import argparse
import configparser
import json
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import supervision as sv
from label_placer import TrackPlacer
from label_placer.supervision import LabelAnnotator
from numpy.typing import NDArray
from PIL import Image

WIDTH, HEIGHT = 102, 34
#: Rectangles that share fewer pixels only touch.
TOUCH = 1e-3
FIGURES = ["overlap", "buried", "cover", "astray", "pierced", "gap"]
Array = NDArray[Any]


@dataclass
class Sequence:
    size: tuple[int, int]
    fps: float
    #: By the number that the file gives them, which counts from 1.
    frames: dict[int, sv.Detections]


def read(path: Path) -> Sequence:
    parser = configparser.ConfigParser()
    parser.read_string((path.parent.parent / "seqinfo.ini").read_text())
    info = parser["Sequence"]
    rows = np.loadtxt(path, delimiter=",")
    rows = rows[(rows[:, 6] != 0) & ((rows.shape[1] != 9) | (rows[:, 7] == 1))]
    frames = {}
    for frame in np.unique(rows[:, 0]):
        here = rows[rows[:, 0] == frame]
        xyxy = np.hstack([here[:, 2:4], here[:, 2:4] + here[:, 4:6]])
        frames[int(frame)] = sv.Detections(xyxy, tracker_id=here[:, 1].astype(int))
    return Sequence((int(info["imWidth"]), int(info["imHeight"])), float(info["frameRate"]), frames)


def apart(labels: Array, rects: Array) -> Array:
    """How far each label is from each rectangle on each axis; below zero where they overlap on it."""
    return np.asarray(np.maximum(labels[:, None, :2] - rects[:, 2:], rects[:, :2] - labels[:, None, 2:]))


def pierces(labels: Array, boxes: Array) -> Array:
    """Whether the visible part of each leader runs through each label, by more than half a pixel."""
    centres = (labels[:, :2] + labels[:, 2:]) / 2
    feet = centres.clip(boxes[:, :2], boxes[:, 2:])
    steps = (centres - feet)[:, None]
    steps[steps == 0] = 1e-9

    def passage(low: Array, high: Array) -> tuple[Array, Array]:
        """The shares of each leader's length at which it enters and leaves each rectangle."""
        edges = np.array([low - feet[:, None], high - feet[:, None]]) / steps
        return edges.min(0).max(2).clip(0), edges.max(0).min(2)

    visible = passage(labels[:, :2], labels[:, 2:])[0].diagonal()
    enters, leaves = passage(labels[:, :2] + 0.5, labels[:, 2:] - 0.5)
    return np.asarray(enters < np.minimum(leaves, visible[:, None]))


def judge(labels: Array, boxes: Array, size: tuple[int, int]) -> Array:
    """A row of `FIGURES` for each label of a frame."""
    others = ~np.eye(len(labels), dtype=bool)
    gaps = np.linalg.norm(apart(labels, boxes).clip(0), axis=2)
    own = gaps.diagonal()
    overlap = ((apart(labels, labels).max(2) < -TOUCH) & others).any(1)
    cover = ((apart(labels, boxes).max(2) < -TOUCH) & others).any(1)
    astray = (own > HEIGHT / 2) & (gaps.min(1) < own)
    pierced = (pierces(labels, boxes) & others).any(1)
    bodies = boxes.clip(0, size * 2)
    shared = np.minimum(labels[:, None, 2:], bodies[:, 2:]) - np.maximum(labels[:, None, :2], bodies[:, :2])
    buried = (shared.clip(0).prod(2).sum(0) / (bodies[:, 2:] - bodies[:, :2]).prod(1).clip(1e-9)).clip(0, 1)
    return np.column_stack([overlap, buried, cover, astray, pierced, own / HEIGHT])


def theirs(sequence: Sequence) -> dict[str, Any]:
    annotator = sv.LabelAnnotator(smart_position=True)
    seconds = 0.0
    rows = []
    for detections in sequence.frames.values():
        left, top = detections.xyxy[:, :2].T
        columns = [left, top - HEIGHT, left + WIDTH, top, np.full_like(top, HEIGHT)]
        labels = np.column_stack(columns).astype(np.float32)
        started = time.perf_counter()
        labels = annotator._adjust_labels_in_frame(sequence.size, [""] * len(labels), labels)
        seconds += time.perf_counter() - started
        rows.append(judge(labels[:, :4].astype(np.float64), detections.xyxy, sequence.size))
    figures = dict(zip(FIGURES, np.vstack(rows).mean(0), strict=True))
    return {"method": "supervision", "us_per_frame": seconds * 1e6 / len(rows), **figures}


def picture(sequence: Sequence, video: Path | None) -> Image.Image:
    """The most crowded frame, with supervision's labels on the left and ours on the right."""
    last = max(sequence.frames, key=lambda frame: len(sequence.frames[frame]))
    if video:
        scene = next(sv.get_video_frames_generator(str(video), start=last - 1))
    else:
        scene = np.full((sequence.size[1], sequence.size[0], 3), 235, np.uint8)
    by_track = sv.ColorLookup.TRACK
    scene = sv.BoxAnnotator(color_lookup=by_track).annotate(scene, sequence.frames[last])
    ours = LabelAnnotator(color_lookup=by_track, fps=sequence.fps)
    # Ours come from somewhere, so they see the seconds before.
    lead_in = [frame for frame in sequence.frames if last - 3 * sequence.fps <= frame <= last]
    halves = []
    for annotator, frames in [
        (sv.LabelAnnotator(color_lookup=by_track, smart_position=True), [last]),
        (ours, lead_in),
    ]:
        for frame in frames:
            detections: Any = sequence.frames[frame]
            half = annotator.annotate(
                scene.copy(), detections, [f"person {id}" for id in detections.tracker_id]
            )
        halves.append(half)
    return Image.fromarray(np.hstack(halves)[..., ::-1])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--binary", default="target/release/label-cli")
    parser.add_argument("--method", default=f"{TrackPlacer().method},hindsight", help="default: %(default)s")
    parser.add_argument("--picture", type=Path, help="write a frame of the first file, theirs beside ours")
    parser.add_argument("--video", type=Path, help="that file's video, to draw on")
    args = parser.parse_args()
    if args.video and not args.picture:
        parser.error("--video needs --picture")
    heads = ["sequence", "method", "µs a frame", "times as fast", *(f"`{name}`" for name in FIGURES)]
    print("| " + " | ".join(heads) + " |\n" + "|---" * len(heads) + "|")
    for path in args.files:
        command = [args.binary, "evaluate", "--json", f"--method={args.method}", f"--dataset={path}"]
        rows = [theirs(read(path)), *json.loads(subprocess.check_output(command))]
        for row in rows:
            speed = [f"{row['us_per_frame']:,.0f}", f"{rows[0]['us_per_frame'] / row['us_per_frame']:.1f}"]
            cells = [
                path.parent.parent.name,
                row["method"],
                *speed,
                *(f"{row[name]:.3f}" for name in FIGURES),
            ]
            print("| " + " | ".join(cells) + " |")
    if args.picture:
        picture(read(args.files[0]), args.video).save(args.picture)


if __name__ == "__main__":
    main()
