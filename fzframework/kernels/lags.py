"""The time that changeovers, waits and downtime add. In a plain shop, these compile to nothing.

Each step takes a shop or a graph. A node that is no operation stands for "none before".
"""

from typing import Any

import numpy as np

from fzframework.arrays import Index, Integers
from fzframework.kernels.additions import Additions
from fzframework.kernels.calendars import latest_start, span_of_work
from fzframework.kernels.jit import inline
from fzframework.kernels.points import Points, crisp, load, maximum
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
    return span_of_work(shop.real.calendars, np.int64(machine), start, work, ROUNDING)[1]


@in_plain_shops
def start_of_work(shop: Any, machine: int, end: float, work: float) -> float:
    """The latest start of crisp work that is to be over by `end`: `end_of_work` backwards."""
    return end - work


@in_real_shops(start_of_work)
def _start_of_work(shop: Any, machine: int, end: float, work: float) -> float:
    if not (shop.real.has_downtime and end < np.inf):
        return end - work
    return latest_start(shop.real.calendars, np.int64(machine), end, work, ROUNDING)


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
