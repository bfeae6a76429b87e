"""Semi-active decoding: the times that follow from an order and a choice of machines."""

from collections.abc import Callable
from typing import Any, NamedTuple, cast

import numpy as np
from numba import types

from fzframework.arrays import Index, Indices, Times
from fzframework.kernels.calendars import span_of_work
from fzframework.kernels.calls import INDICES, TIMES
from fzframework.kernels.crew import awaited, calendar_of, worker_of
from fzframework.kernels.jit import inline
from fzframework.kernels.lags import ROUNDING, changeover_row, end_of_work, wait_after
from fzframework.kernels.points import (
    Points,
    crisp,
    load,
    maximum,
    new_times,
    ranked_maximum,
    store,
)
from fzframework.kernels.rules import RULE, new_rule
from fzframework.kernels.shop import Shop
from fzframework.kernels.versions import in_plain_shops, in_real_shops, is_real, real_tuple


class Timetable(NamedTuple):
    """One decoded solution, as objectives see it."""

    order: Indices
    option: Indices
    """The chosen option of each operation."""
    start: Times
    """The start of each operation."""
    job_end: Times
    """With the wait after its last operation."""
    machine_end: Times


TIMETABLE = types.NamedTuple([INDICES, INDICES, TIMES, TIMES, TIMES], Timetable)

RealTimetable = real_tuple(Timetable, "last", "changeover", "held_until", "ready", "rule")
"""Also each machine's last operation; for each operation the row of the changeover before it, and
the time that `place` was given; when each operation, with its wait, and then each worker is done;
and the variants."""
REAL_TIMETABLE = types.NamedTuple([*TIMETABLE, INDICES, INDICES, TIMES, TIMES, RULE], RealTimetable)


def new_timetable(shop: Shop) -> Timetable:
    """Allocate an empty timetable for this shop. Call it from Python."""
    operations = len(shop.job)
    timetable = Timetable(
        order=np.zeros(operations, np.uint32),
        option=np.zeros(operations, np.uint32),
        start=new_times(operations),
        job_end=new_times(len(shop.release)),
        machine_end=new_times(shop.n_machines),
    )
    if not is_real(shop):
        return timetable
    more = (np.zeros(shop.n_machines, np.uint32), np.zeros(operations, np.uint32))
    real: Any = cast(Any, shop).real
    times = (new_times(operations), new_times(operations + real.n_workers))
    return RealTimetable(*timetable, *more, *times, new_rule(shop))  # type: ignore[no-any-return]


@inline
def copy(source: Indices, target: Indices) -> None:
    """Fill `target` with the first entries of `source`, without allocating."""
    for index in range(len(target)):
        target[index] = source[index]


@inline
def clear(shop: Shop, timetable: Timetable) -> None:
    """Take every operation off the timetable."""
    for job in range(len(shop.release)):
        store(timetable.job_end, job, crisp(shop.release[job]))
    for machine in range(shop.n_machines):
        store(timetable.machine_end, machine, crisp(0.0))
    _forget_last(shop, timetable)


@in_plain_shops
def _forget_last(shop: Shop, timetable: Timetable) -> None:
    pass


@in_real_shops(_forget_last)
def _forget_real_last(shop: Any, timetable: Any) -> None:
    timetable.last[:] = len(shop.job)
    for worker in range(len(shop.job), len(timetable.ready)):
        store(timetable.ready, worker, crisp(0.0))


@in_plain_shops
def place(shop: Shop, timetable: Timetable, operation: int, not_before: Points) -> Points:
    """Append an operation by all the shop's rules, but no sooner than a time. Returns its end.

    It takes the option that the timetable has for it. A running operation cannot be held back.
    """
    option = timetable.option[operation]
    job, machine = shop.job[operation], shop.machine[option]
    ready = later(shop, load(timetable.job_end, job), not_before)
    start = later(shop, ready, load(timetable.machine_end, machine))
    end = start + load(shop.given_duration, option)
    store(timetable.start, operation, start)
    store(timetable.job_end, job, end)
    store(timetable.machine_end, machine, end)
    return end


@in_real_shops(place)
def _place(shop: Any, timetable: Any, operation: int, not_before: Points) -> Points:
    held = crisp(0.0) if shop.real.is_running[np.uint64(operation)] else not_before
    store(timetable.held_until, operation, held)
    ready = later(shop, load(timetable.job_end, shop.job[np.uint64(operation)]), held)
    return _append(shop, timetable, np.uint64(operation), ready)


@inline
def _append(shop: Any, timetable: Any, operation: Index, ready: Points) -> Points:
    """In a real shop, where its job lets the operation start at `ready`."""
    option = timetable.option[operation]
    job, machine = shop.job[operation], shop.machine[option]
    row = changeover_row(shop.real, machine, timetable.last[machine], operation)
    set_up = load(timetable.machine_end, machine)
    if row:
        set_up = end_of_work(shop, machine, set_up, load(shop.real.given_changeover, row))
    ready, worker, calendar = (
        later(shop, ready, set_up),
        worker_of(shop, option),
        calendar_of(shop, option),
    )
    if worker >= 0:
        ready = later(shop, ready, load(timetable.ready, len(shop.job) + worker))
    if shop.real.awaits:
        ready = later(shop, ready, crisp(shop.real.not_before[operation]))
        for other in awaited(shop, operation):
            ready = later(shop, ready, load(timetable.ready, other))
    work = load(shop.given_duration, option)
    start, end = ready, ready + work
    if shop.real.has_downtime:
        start, end = span_of_work(shop.real.calendars, np.int64(calendar), ready, work, ROUNDING)
    if worker >= 0:
        store(timetable.ready, len(shop.job) + worker, end)
    store(timetable.ready, operation, end + wait_after(shop, operation))
    store(timetable.start, operation, start)
    store(timetable.job_end, job, end + wait_after(shop, operation))
    store(timetable.machine_end, machine, end)
    timetable.last[machine], timetable.changeover[operation] = operation, row
    return end


def _appending(later: Callable[[Points, Points], Points]) -> Callable[[Shop, Timetable], None]:
    @inline
    def append_all(shop: Shop, timetable: Timetable) -> None:
        for operation in timetable.order:
            option = timetable.option[operation]
            job, machine = shop.job[operation], shop.machine[option]
            start = later(load(timetable.job_end, job), load(timetable.machine_end, machine))
            end = start + load(shop.given_duration, option)
            store(timetable.start, operation, start)
            store(timetable.job_end, job, end)
            store(timetable.machine_end, machine, end)

    return append_all


_append_interpolated, _append_ranked = _appending(maximum), _appending(ranked_maximum)


@in_plain_shops
def append_all(shop: Shop, timetable: Timetable) -> None:
    """Start each operation, in order, as soon as the shop's own rules allow."""
    clear(shop, timetable)
    if shop.ranked:
        _append_ranked(shop, timetable)
    else:
        _append_interpolated(shop, timetable)


@in_real_shops(append_all)
def _append_real(shop: Any, timetable: Any) -> None:
    clear(shop, timetable)
    for operation in timetable.order:
        _append(shop, timetable, operation, load(timetable.job_end, shop.job[operation]))


@in_plain_shops
def changeover_before(shop: Shop, timetable: Timetable, operation: int) -> Points:
    """The duration of the changeover before an operation of a timetable."""
    return crisp(0.0)


@in_real_shops(changeover_before)
def _changeover_before(shop: Any, timetable: Any, operation: int) -> Points:
    return load(shop.real.given_changeover, timetable.changeover[operation])


@inline
def later(shop: Shop, first: Points, second: Points) -> Points:
    """The maximum that the problem uses."""
    return ranked_maximum(first, second) if shop.ranked else maximum(first, second)


@inline
def latest_end(shop: Shop, timetable: Timetable) -> Points:
    """The makespan."""
    end = crisp(0.0)
    for job in range(len(timetable.job_end)):
        end = later(shop, end, load(timetable.job_end, job))
    return end
