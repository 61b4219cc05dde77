"""Time and peak memory at the usual size of each kind of input and at ten times that. Prints a Markdown table.

    python scripts/benchmarks/scale.py

All but the clusters keep a constant density. The video rows need ffmpeg, and count only our own process's memory.
"""

import argparse
import json
import math
import random
import re
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

Case = Callable[[Path, int], list[str]]


def circling(count: int, frames: int) -> Iterator[tuple[int, int, float, float]]:
    """Frame, id, x and y of things that have ten square units each."""
    rng, side = random.Random(0), math.sqrt(10 * count)
    spots = [(rng.random() * side, rng.random() * side, rng.uniform(-0.03, 0.03)) for _ in range(count)]
    for frame in range(frames):
        for id, (x, y, pace) in enumerate(spots):
            yield frame, id, x + 2 * math.cos(id + frame * pace), y + 2 * math.sin(id + frame * pace)


def world(path: Path, count: int, frames: int) -> list[str]:
    path.write_text(
        "frame,id,x,y\n" + "".join(f"{f},{id},{x:.3f},{y:.3f}\n" for f, id, x, y in circling(count, frames))
    )
    side = math.sqrt(10 * count)
    path.with_name("view.toml").write_text(f"position = [{side / 2}, {side}, {-side / 2}]")
    return ["place", str(path), "--view=view.toml", "-o", "out.csv"]


def tracks(path: Path, count: int, frames: int) -> list[str]:
    path.write_text(
        "".join(f"{f},{id},{x * 70:.1f},{y * 70:.1f},40,100,1\n" for f, id, x, y in circling(count, frames))
    )
    side = round(70 * math.sqrt(10 * count))
    return ["place", str(path), f"--size={side}x{side}", "--label-size=102x34", "-o", "out.csv"]


def points(path: Path, count: int) -> list[str]:
    path.write_text(
        "name,x,y,w,h\n" + "".join(f"p,{x * 9:.1f},{y * 9:.1f},30,7\n" for _, _, x, y in circling(count, 1))
    )
    side = round(9 * math.sqrt(10 * count))
    return ["place", str(path), f"--size={side}x{side}", "-o", "out.csv"]


def clusters(path: Path, count: int) -> list[str]:
    """Twelve tight ones on the usual page, which grow denser."""
    rng = random.Random(0)
    centres = [(rng.uniform(0, 1000), rng.uniform(0, 600)) for _ in range(12)]
    spots = (centres[id % 12] for id in range(count))
    rows = (f"p{id},{rng.gauss(x, 5):.3f},{rng.gauss(y, 5):.3f}\n" for id, (x, y) in enumerate(spots))
    path.write_text("name,x,y\n" + "".join(rows))
    return ["place", str(path), "-o", "out.csv"]


def game(path: Path, megabytes: int) -> list[str]:
    """Events overlap by half, as a real game's do."""
    rows = [
        [1 + id // 5, id, round(x * 3, 5), round(y * 3, 5), 0.0]
        for _, id, x, y in circling(10, megabytes * 1300)
    ]
    moments = [
        [1, 1_450_000_000_000 + 4 * at, 700.0, 20.0, None, rows[at : at + 10]]
        for at in range(0, len(rows), 10)
    ]
    events = [{"moments": moments[at : at + 480]} for at in range(0, len(moments), 200)]
    path.write_text(json.dumps({"events": events}))
    return ["dataset", "info", str(path)]


def nested(path: Path, frames: int) -> list[str]:
    """JSON Lines whose frames list their boxes, each with its numbers in a list."""
    boxes = [
        {"id": id, "xyxy": [round(70 * at + size, 1) for size in (0, 40) for at in (x, y)]}
        for _, id, x, y in circling(30, frames)
    ]
    lines = (
        json.dumps({"frame": frame, "boxes": boxes[30 * frame : 30 * frame + 30]}) for frame in range(frames)
    )
    path.write_text("\n".join(lines))
    return ["dataset", "info", str(path), "--size=1300x1300"]


def stacked(path: Path, count: int) -> list[str]:
    """A header of three rows over a pair of columns for each object."""
    header = [
        "scorer" + ",net" * 2 * count,
        "parts" + "".join(f",p{id},p{id}" for id in range(count)),
        "coords" + ",x,y" * count,
    ]
    cells = [f",{7 * x:.1f},{7 * y:.1f}" for _, _, x, y in circling(count, 1000)]
    rows = [f"{frame}{''.join(cells[count * frame : count * frame + count])}" for frame in range(1000)]
    path.write_text("\n".join(header + rows))
    return ["dataset", "info", str(path), "--size=1300x1300"]


def video(path: Path, frames: int) -> list[str]:
    source = ["-f", "lavfi", "-i", "testsrc2=size=768x576", "-frames:v", str(frames), "-preset", "ultrafast"]
    subprocess.run(["ffmpeg", "-v", "error", "-y", *source, path.with_name("in.mp4")], check=True)
    return ["place", "in.mp4", "--method=saliency", "-o", "out.mp4"]


CASES: list[tuple[str, int, Case]] = [
    ("world, objects in 1,500 frames", 30, partial(world, frames=1500)),
    ("world, frames of 30 objects", 1500, lambda path, frames: world(path, 30, frames)),
    ("tracks, boxes in 1,000 frames", 30, partial(tracks, frames=1000)),
    ("tracks, frames of 30 boxes", 1000, lambda path, frames: tracks(path, 30, frames)),
    ("points", 10_000, points),
    ("points in twelve tight clusters", 10_000, clusters),
    ("SportVU game, MB", 10, game),
    ("reading nested JSON, frames of 30 boxes", 3000, nested),
    ("reading a header of three rows, objects in 1,000 frames", 100, stacked),
    ("video, frames", 100, video),
]


def measure(command: list[str], folder: str) -> str:
    """Linux keeps a process's peak in /proc while it lives."""
    started, peak = time.perf_counter(), 0
    running = subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    while running.poll() is None:
        peak = max(
            [peak, *map(int, re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{running.pid}/status").read_text()))]
        )
        time.sleep(0.002)
    if running.returncode:
        raise subprocess.CalledProcessError(running.returncode, command)
    return f"{time.perf_counter() - started:.2f} s, {peak / 1000:.0f} MB"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--binary", type=Path, default=Path("target/release/label-cli"))
    binary = str(parser.parse_args().binary.resolve())
    print("| input | size | at that size | at ten times |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name, size, case in CASES:
            cells = [
                measure([binary, *case(Path(folder, "in.txt"), size * times)], folder) for times in (1, 10)
            ]
            print(f"| {name} | {size:,} | {cells[0]} | {cells[1]} |", flush=True)


if __name__ == "__main__":
    main()
