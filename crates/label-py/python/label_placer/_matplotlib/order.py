"""Places along a line that keep an order, with the least total movement.

Things are numbered in their order. `gaps[i, j]` is how far j must be beyond i, or -inf if they never meet.
"""

import numpy as np

from .._arrays import Floats


def chained(gaps: Floats) -> Floats:
    """The gaps that follow from `gaps`, through the things between each two."""
    total = gaps.copy()
    np.fill_diagonal(total, 0)
    for later in range(len(gaps)):
        before = np.flatnonzero(np.isfinite(gaps[:, later]))
        total[:later, later] = (total[:later, before] + gaps[before, later]).max(1, initial=-np.inf)
    return total


def nearest_in_order(homes: Floats, gaps: Floats, low: Floats, high: Floats) -> Floats:
    """The places from `low` to `high` whose distances from `homes` have the least sum.

    `gaps` must be `chained`, and both `low` and `high` must keep them.
    """
    homes = homes.clip(low, high)
    # Two that overlap move equally far whichever gives way. The mean of two mirrored answers is as good, and fair.
    both = _unbounded(homes, gaps) - _unbounded(-homes, gaps.T)
    return np.asarray((both / 2).clip(low, high))


def _unbounded(homes: Floats, gaps: Floats) -> Floats:
    """What each pair lacks, the first must move back or the second on. That is an assignment problem's dual."""
    lacks = (homes[:, None] + gaps - homes).clip(0)
    crowded = np.flatnonzero(lacks.any(0) | lacks.any(1))
    back = np.zeros(len(homes))
    if len(crowded):
        back[crowded] = _row_potentials(lacks[np.ix_(crowded, crowded)])
    return np.asarray(((homes - back)[:, None] + gaps).max(0))


def _row_potentials(weights: Floats) -> Floats:
    """The rows' part of the least cover with `rows[i] + columns[j] >= weights[i, j]`, by the Hungarian method."""
    count = len(weights)
    rows, columns = weights.max(1), np.zeros(count)
    owners = np.full(count, -1)
    for start in range(count):
        distances = rows[start] + columns - weights[start]
        previous = np.full(count, -1)
        reached = np.zeros(count, bool)
        # Of equally near columns, one with no owner ends the search at once.
        delays = 1e-9 * (owners >= 0)
        while owners[column := np.where(reached, np.inf, distances + delays).argmin()] >= 0:
            reached[column] = True
            through = distances[column] + rows[owners[column]] + columns - weights[owners[column]]
            shorter = ~reached & (through < distances)
            distances[shorter] = through[shorter]
            previous[shorter] = column
        leads = distances[column] - distances[reached]
        rows[start] -= distances[column]
        rows[owners[reached]] -= leads
        columns[reached] += leads
        while previous[column] >= 0:
            owners[column] = owners[previous[column]]
            column = previous[column]
        owners[column] = start
    return np.asarray(rows - rows.min())
