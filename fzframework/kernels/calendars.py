"""Pausing work over downtime and time off, at all four points at once and in constant time.

A calendar has two clocks: the wall's, and one that stands still in a pause. Work ends after its
duration on the second. Either finds its next pause through buckets, once the whole periods of what
repeats are taken off. A year of nights then costs no more than a week.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import types

from fzframework.arrays import Floats, Indices
from fzframework.kernels.calls import INDICES, TIMES
from fzframework.kernels.jit import inline, kernel
from fzframework.kernels.points import (
    Points,
    any_below,
    crisp,
    floor,
    if_below,
    maximum,
    minimum,
    trapezoid,
)
from fzframework.model.instance import Instance
from fzframework.model.machines import Machines
from fzframework.model.pauses import Pauses

WALL, WORK = np.arange(2)
"""The clocks. In `downtime`, these columns say when a pause is over by each."""
BEGINS, OFF_BEFORE, OFF_AFTER = np.arange(2, 5)
"""Its other columns: the pause's beginning, and the sum of all pauses up to it, and with it.
As NumPy's integers, they do not make numba compile a step anew for each."""
REPEATS_FROM, PERIOD, FREQUENCY, BUCKETS_A_UNIT, FIRST_BUCKET, LAST_BUCKET, ALL_OVER = range(7)
"""The columns of `clocks`. If nothing repeats, it does so from infinity."""
_BUCKETS_A_PAUSE = 32


class Calendars(NamedTuple):
    """Machines have the first, and pairs of a machine and a worker who has pauses the rest."""

    clocks: Floats
    """Two rows for each."""
    buckets: Indices
    """For each short stretch of a clock, the first row of `downtime` that is not over before it."""
    downtime: Floats


CALENDARS = types.NamedTuple([TIMES, INDICES, TIMES], Calendars)


def new_calendars(instance: Instance) -> tuple[Calendars, Indices]:
    """And the calendar of each option."""
    machines, calendar = Machines(instance), instance.machine.astype(np.uint32)
    away = [k for k in range(len(instance.worker_names)) if machines.pauses(-1, k).spans]
    numbers = {(machine, -1): machine for machine in range(instance.n_machines)}
    for option in np.flatnonzero(np.isin(instance.worker, away)):
        pair = (int(instance.machine[option]), int(instance.worker[option]))
        calendar[option] = numbers.setdefault(pair, len(numbers))
    every, clocks = [machines.pauses(*pair) for pair in numbers], dict[Pauses, list[Any]]()
    downtime, buckets = list[list[float]](), list[int]()
    for pauses in dict.fromkeys(every):
        rows, first, clocks[pauses] = _rows(pauses), pauses.first_repeating, []
        worked = pauses.period - sum(end - start for start, end in pauses.spans[first:])
        for over, period in ((rows[:, WALL], pauses.period), (rows[:, WORK], worked)):
            count, last = _BUCKETS_A_PAUSE * (len(over) - 1), over[:-1].max(initial=0)
            scale, repeats = count / last if last else 0.0, over[first - 1] if period else np.inf
            columns = [repeats, period, 1 / (period or 1), scale, len(buckets), count]
            clocks[pauses].append([*columns, np.inf if period else last])
            own = np.floor(over[:-1] * scale).clip(0, count).searchsorted(np.arange(count + 2))
            buckets += (len(downtime) + own).tolist()
        downtime += rows.tolist()
    both = np.array([clock for pauses in every for clock in clocks[pauses]], float)
    return Calendars(both, np.array(buckets, np.uint32), np.array(downtime)), calendar


def _rows(pauses: Pauses) -> Any:
    """Where they repeat, with one more for what rounding may reach. The last lies at infinity."""
    spans = [*pauses.spans, *([next(pauses.since(pauses.spans[-1][1]))] if pauses.period else [])]
    begins, ends = np.reshape(spans, (-1, 2)).T
    off = np.append(0, np.cumsum(ends - begins))
    rows = np.column_stack([ends, begins - off[:-1], begins, off[:-1], off[1:]])
    return np.vstack([rows, [np.inf, np.inf, np.inf, off[-1], off[-1]]])


@inline
def span_of_work(
    tables: Calendars, calendar: Any, ready: Points, work: Points, rounding: float
) -> tuple[Points, Points]:
    """When work begins and ends. It may miss a pause's beginning by a share, and still meet it."""
    wall, end = np.uint64(2 * calendar), ready + work
    if not any_below(ready, crisp(tables.clocks[wall, ALL_OVER])):
        return ready, end
    if not tables.clocks[wall, PERIOD]:  # Then few operations meet a pause at any point.
        first = min(ready[0], ready[1], ready[2], ready[3])
        bucket = min(
            max(first, 0.0) * tables.clocks[wall, BUCKETS_A_UNIT], tables.clocks[wall, LAST_BUCKET]
        )
        row = _searched(tables, WALL, np.floor(bucket) + tables.clocks[wall, FIRST_BUCKET], first)
        if max(end[0], end[1], end[2], end[3]) < tables.downtime[row, BEGINS] * (1 - rounding):
            return ready, end
    return _paused(tables, calendar, ready, work, rounding)


@kernel
def _paused(
    tables: Calendars, calendar: Any, ready: Points, work: Points, rounding: float
) -> tuple[Points, Points]:
    """Inlined wherever work is placed, this would double the time to compile a search."""
    rows, later, off = _next_pause(tables, calendar, WALL, ready)
    begins = (_column(tables, rows, BEGINS) + later) * crisp(1 - rounding)
    start = if_below(ready, begins, ready, _column(tables, rows, WALL) + later)
    off = off + if_below(
        ready, begins, _column(tables, rows, OFF_BEFORE), _column(tables, rows, OFF_AFTER)
    )
    end = start + work
    return start, end + maximum(
        _off_by(tables, calendar, end * crisp(1 - rounding) - off) - off, crisp(0.0)
    )


@kernel
def latest_start(
    tables: Calendars, calendar: Any, end: float, work: float, rounding: float
) -> float:
    """Of crisp work that is to be over by `end`."""
    rows, later, off = _next_pause(tables, calendar, WALL, crisp(end))
    start = minimum(crisp(end), _column(tables, rows, BEGINS) + later) - crisp(work)
    off = off + _column(tables, rows, OFF_BEFORE)
    paused = off - _off_by(tables, calendar, start + crisp(abs(end) * rounding) - off)
    return start[0] - max(paused[0], 0.0)


@inline
def _off_by(tables: Calendars, calendar: Any, worked: Points) -> Points:
    """The sum of the pauses that are over when so much work is done."""
    rows, _, off = _next_pause(tables, calendar, WORK, worked)
    return off + _column(tables, rows, OFF_BEFORE)


@inline
def _next_pause(
    tables: Calendars, calendar: Any, by: Any, time: Points
) -> tuple[Any, Points, Points]:
    """The first that is not over by a clock: its rows, and the length and the pauses of the whole
    periods by which it lies later than they say."""
    clocks, wall = tables.clocks, np.uint64(2 * calendar)
    clock, zero = wall + np.uint64(by), crisp(0.0)
    passed = (time - crisp(clocks[clock, REPEATS_FROM])) * crisp(clocks[clock, FREQUENCY])
    periods = floor(maximum(passed, zero))
    later = periods * crisp(clocks[clock, PERIOD])
    time, scale = time - later, crisp(clocks[clock, BUCKETS_A_UNIT])
    at = minimum(maximum(time * scale, zero), crisp(clocks[clock, LAST_BUCKET]))
    at = floor(at) + crisp(clocks[clock, FIRST_BUCKET])
    rows = (
        _first(tables, at[0]),
        _first(tables, at[1]),
        _first(tables, at[2]),
        _first(tables, at[3]),
    )
    if any_below(if_below(time, _column(tables, rows, by), crisp(1.0), zero), crisp(1.0)):
        rows = (
            _searched(tables, by, at[0], time[0]),
            _searched(tables, by, at[1], time[1]),
            _searched(tables, by, at[2], time[2]),
            _searched(tables, by, at[3], time[3]),
        )
    off = clocks[wall, PERIOD] - clocks[wall + np.uint64(WORK), PERIOD]
    return rows, later, periods * crisp(off)


@inline
def _first(tables: Calendars, bucket: float) -> np.uint64:
    return np.uint64(tables.buckets[np.uint64(np.int64(bucket))])


@inline
def _searched(tables: Calendars, by: Any, bucket: float, time: float) -> np.uint64:
    low, high = _first(tables, bucket), _first(tables, bucket + 1)
    while low < high:
        middle = (low + high) >> np.uint64(1)
        low, high = (
            (middle + np.uint64(1), high) if tables.downtime[middle, by] <= time else (low, middle)
        )
    return low


@inline
def _column(tables: Calendars, rows: Any, column: Any) -> Points:
    table = tables.downtime
    return trapezoid(
        table[rows[0], column],
        table[rows[1], column],
        table[rows[2], column],
        table[rows[3], column],
    )
