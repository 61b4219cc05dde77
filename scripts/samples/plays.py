"""Makes `plays.csv`, sixty SportVU plays in the form of `nba`, from a clone of SocialVAE's repository.

    git clone https://github.com/xupei0610/SocialVAE
    python scripts/samples/plays.py SocialVAE plays.csv

It takes one scoring play from each of sixty games, and puts a spline through positions that are three frames apart.
"""

import argparse
import hashlib
import subprocess
import sys
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

COMMIT = "eb23cbae562bac2c2dcf0d81529e6ab2ac280962"
SHA256 = "d0518db1c4a7bc8c44a44cf663f5bcd4322fc3ea1001e3c0af17eac041e85ab0"
PLAYS, PLAYERS, ROWS = 60, 10, 125
FOOT = 0.3048

Track = list[tuple[float, float]]


def git(clone: Path, *words: str) -> list[str]:
    return subprocess.check_output(["git", "-C", clone, *words], text=True).splitlines()


def players(lines: list[str]) -> list[Track]:
    """In metres from the middle of the court."""
    tracks: dict[str, Track] = {}
    for _, player, x, y, kind in map(str.split, lines):
        if kind == "PLAYER":
            tracks.setdefault(player, []).append(((float(x) - 47) * FOOT, (float(y) - 25) * FOOT))
    return list(tracks.values())


def plays(clone: Path) -> Iterator[list[Track]]:
    """The first whole play of every fifth game."""
    games = set()
    for path in git(clone, "ls-tree", "-r", "--name-only", COMMIT, "data/nba/score"):
        game = int(Path(path).name.split("_")[2])
        if game % 5 != 1 or game in games:
            continue
        tracks = players(git(clone, "show", f"{COMMIT}:{path}"))
        if len(tracks) == PLAYERS and all(len(track) >= ROWS for track in tracks):
            games.add(game)
            yield [track[:ROWS] for track in tracks]


def spline(values: tuple[float, ...]) -> Iterator[float]:
    """Catmull and Rom's, at thirds. Each end is extended in a straight line."""
    knots = [2 * values[0] - values[1], *values, 2 * values[-1] - values[-2]]
    for a, b, c, d in zip(knots, knots[1:], knots[2:], knots[3:], strict=False):
        for t in (0, 1 / 3, 2 / 3):
            yield b + 0.5 * t * (c - a + t * (2 * a - 5 * b + 4 * c - d + t * (3 * (b - c) + d - a)))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("clone", type=Path)
    parser.add_argument("out", type=Path)
    args = parser.parse_args()
    rows = [
        f"{scene},{player},{x:.4f},{z:.4f}\n"
        for scene, tracks in enumerate(islice(plays(args.clone), PLAYS))
        for player, track in enumerate(tracks)
        for x, z in zip(*map(spline, zip(*track, strict=True)), strict=True)
    ]
    content = "".join(rows).encode()
    if (found := hashlib.sha256(content).hexdigest()) != SHA256:
        sys.exit(f"the plays have the SHA-256 {found}, not {SHA256}; nothing was written")
    args.out.write_bytes(content)


if __name__ == "__main__":
    main()
