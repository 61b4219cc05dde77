"""Times our placing beside supervision's `LabelAnnotator(smart_position=True)`, in one run.

    pip install supervision
    python scripts/benchmarks/versus_supervision.py SEQUENCE/gt/gt.txt...

Only supervision's placing is timed, not its drawing: its step that moves the labels' rectangles apart.
"""

import argparse
import configparser
import json
import subprocess
import time
from pathlib import Path

import numpy as np
import supervision

WIDTH, HEIGHT = 102, 34


def supervision_microseconds(path: Path) -> float:
    info = configparser.ConfigParser()
    info.read(path.parent.parent / "seqinfo.ini")
    size = info.getint("Sequence", "imWidth"), info.getint("Sequence", "imHeight")
    rows = np.loadtxt(path, delimiter=",")
    rows = rows[(rows[:, 6] != 0) & ((rows.shape[1] != 9) | (rows[:, 7] == 1))]
    annotator, frames, seconds = supervision.LabelAnnotator(smart_position=True), np.unique(rows[:, 0]), 0.0
    for frame in frames:
        left, top = rows[rows[:, 0] == frame, 2:4].T
        labels = np.stack([left, top - HEIGHT, left + WIDTH, top, np.full_like(top, HEIGHT)], 1).astype(
            np.float32
        )
        started = time.perf_counter()
        annotator._adjust_labels_in_frame(size, [""] * len(labels), labels)
        seconds += time.perf_counter() - started
    return seconds * 1e6 / len(frames)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--binary", default="target/release/label-cli")
    args = parser.parse_args()
    print("| sequence | supervision | `plan` | `rl` |\n|---|---|---|---|")
    for path in args.files:
        ours = json.loads(
            subprocess.check_output(
                [args.binary, "evaluate", "--json", "--method=plan,rl", f"--dataset={path}"]
            )
        )
        theirs = supervision_microseconds(path)
        cells = [f"{row['us_per_frame']:.0f} ({theirs / row['us_per_frame']:.0f}×)" for row in ours]
        print(f"| {path.parent.parent.name} | {theirs:.0f} | " + " | ".join(cells) + " |")


if __name__ == "__main__":
    main()
