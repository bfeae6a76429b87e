"""The time that changeovers, waits and downtime add. In a plain shop, these compile to nothing.

Each step takes a shop or a graph. A node that is no operation stands for "none before".
"""

from typing import Any

import numpy as np

from fzframework.arrays import Floats, Index, Integers
from fzframework.kernels.additions import Additions
from fzframework.kernels.jit import inline
from fzframework.kernels.points import Points, crisp, load, maximum, trapezoid
from fzframework.kernels.versions import in_plain_shops, in_real_shops

NOTHING = -0.0
"""The compiler drops an addition of this. It has to keep one of 0.0, which turns -0.0 into 0.0."""
ROUNDING = 1e-12
"""A sum of decimals may miss the beginning of a downtime by this share, and still meet it."""


@in_plain_shops
def changeover(shop: Any, machine: int, earlier: int, later: int) -> Points:
    """The changeover that a machine needs between two nodes, as searches plan with it."""
    return crisp(NOTHING)


@in_real_shops(changeover)
def _changeover(shop: Any, machine: int, earlier: int, later: int) -> Points:
    return load(shop.real.changeover, changeover_row(shop.real, machine, earlier, later))


@in_plain_shops
def wait_after(shop: Any, node: Index) -> Points:
    """How long a node's job is held after it ends."""
    return crisp(NOTHING)


@in_real_shops(wait_after)
def _wait_after(shop: Any, node: int) -> Points:
    return crisp(shop.real.wait[np.uint64(node)])


@in_plain_shops
def not_before(shop: Any, node: Index, ready: Points) -> Points:
    """A time at which a node is ready, or else its own earliest start."""
    return ready


@in_real_shops(not_before)
def _not_before(shop: Any, node: int, ready: Points) -> Points:
    return maximum(ready, crisp(shop.real.not_before[np.uint64(node)]))


@in_plain_shops
def end_of_work(shop: Any, machine: int, start: Points, work: Points) -> Points:
    """When work that is ready at `start` ends, with the machine's pauses for downtime."""
    return start + work


@in_real_shops(end_of_work)
def _end_of_work(shop: Any, machine: int, start: Points, work: Points) -> Points:
    if not shop.real.has_downtime:
        return start + work
    downtime, end = shop.real.downtime, start + work
    first = next_downtime(shop.real, machine, min(start[0], start[1], start[2], start[3]))
    if max(end[0], end[1], end[2], end[3]) < downtime[first, 0] * (1 - ROUNDING):
        return end
    return trapezoid(
        paused(downtime, first, start[0], work[0], ROUNDING),
        paused(downtime, first, start[1], work[1], ROUNDING),
        paused(downtime, first, start[2], work[2], ROUNDING),
        paused(downtime, first, start[3], work[3], ROUNDING),
    )


@in_plain_shops
def start_of_work(shop: Any, machine: int, end: float, work: float) -> float:
    """The latest start of crisp work that is to be over by `end`: `end_of_work` backwards."""
    return end - work


@in_real_shops(start_of_work)
def _start_of_work(shop: Any, machine: int, end: float, work: float) -> float:
    real, start = shop.real, end - work
    if real.has_downtime and end < np.inf:
        for row in range(next_downtime(real, machine, end), real.first_downtime[machine] - 1, -1):
            begins, ends = real.downtime[row, 0], real.downtime[row, 1]
            if start >= ends * (1 - ROUNDING):
                break
            start -= max(min(ends, end) - begins, 0.0)
    return start


@inline
def changeover_row(real: Additions, machine: int, earlier: int, later: Index) -> int:
    pair = real.from_key[np.uint64(earlier)] + real.to_key[np.uint64(later)]
    key = real.machine_key[np.uint64(machine)] + pair
    if len(real.keys) == 0:
        return int(real.rows[np.uint64(key)])
    place = _place(real.keys, key)
    if real.keys[place] != key:
        key, place = pair, _place(real.keys, pair)
    return int(real.rows[place] if real.keys[place] == key else np.uint32(0))


@inline
def _place(keys: Integers, key: int) -> int:
    """Where a key is, if it is there."""
    low, high = 0, len(keys) - 1
    while low < high:
        middle = (low + high) >> 1
        low, high = (middle + 1, high) if keys[np.uint64(middle)] < key else (low, middle)
    return low


@inline
def next_downtime(real: Additions, machine: int, time: float) -> int:
    """A machine's first downtime that is not over by a time."""
    low, high = np.int64(real.first_downtime[machine]), real.first_downtime[machine + 1] - 1
    while low < high:
        middle = (low + high) >> 1
        over = real.downtime[np.uint64(middle), 1] <= time
        low, high = (middle + 1, high) if over else (low, middle)
    return int(low)


@inline
def paused(downtime: Floats, first: int, start: float, work: float, rounding: float) -> float:
    """The end of crisp work. Downtime before the row `first` is over by its start."""
    row, end = np.uint64(first), start + work
    while downtime[row, 1] <= start:
        row += np.uint64(1)
    if start >= downtime[row, 0] * (1 - rounding):
        end, row = downtime[row, 1] + work, row + np.uint64(1)
    while end > downtime[row, 0] * (1 + rounding):
        end, row = end + (downtime[row, 1] - downtime[row, 0]), row + np.uint64(1)
    return end
