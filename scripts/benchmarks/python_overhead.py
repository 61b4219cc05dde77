"""What a call from Python adds to a frame of ten labels: `python scripts/benchmarks/python_overhead.py`.

It times the whole call with the method `none`, whose own work takes under a microsecond, so the figures are
upper bounds.
"""

import timeit

import numpy as np
from label_placer import Placer, TrackPlacer

ids, rows = np.arange(10), np.random.default_rng(0).uniform(0, 10, (10, 4))
world, tracks = Placer("none"), TrackPlacer("none")
calls = {
    "Placer": lambda: world.place(ids, rows[:, :3], 0.04),
    "TrackPlacer": lambda: tracks.place(ids, rows, rows[:, :2], (640, 480), 0.04),
}
for name, call in calls.items():
    print(f"{name}: {min(timeit.repeat(call, number=2000, repeat=9)) / 2000 * 1e6:.1f} µs")
