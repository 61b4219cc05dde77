"""Writes the crowds on which name tags are judged: standing.csv and walking.csv.

python scripts/experiments/crowds.py FOLDER
"""

import argparse
import math
import random
from pathlib import Path

RATE = 30
FRAMES = 450


def write_crowd(path: Path, people: int, side: float, scenes: int, radius: float) -> None:
    """People on a square of `side` metres, each of whom walks round a circle of `radius`."""
    rng = random.Random(2)
    rows = ["scene,time,id,x,z"]
    for scene in range(scenes):
        walks = [
            (
                rng.uniform(-0.5, 0.5) * side,
                rng.uniform(-4, side - 4),
                rng.uniform(-0.6, 0.6),
                rng.uniform(0, 6.3),
            )
            for _ in range(people)
        ]
        for frame in range(FRAMES):
            for person, (x, z, pace, start) in enumerate(walks):
                angle = start + pace * frame / RATE
                place = f"{x + radius * math.cos(angle):.4f},{z + radius * math.sin(angle):.4f}"
                rows.append(f"{scene},{frame / RATE:.5f},{person},{place}")
    path.write_text("\n".join(rows) + "\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    folder.mkdir(parents=True, exist_ok=True)
    write_crowd(folder / "standing.csv", people=24, side=10, scenes=4, radius=0)
    write_crowd(folder / "walking.csv", people=200, side=20, scenes=1, radius=2)


if __name__ == "__main__":
    main()
