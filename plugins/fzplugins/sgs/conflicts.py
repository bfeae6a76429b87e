"""The loop of the Giffler and Thompson schemes, and each one's conflict set."""

import math
from typing import NamedTuple

import numpy as np

from fzframework import Floats, Indices, Times
from fzframework.kernels import (
    Points,
    Shop,
    Timetable,
    any_below,
    any_equal,
    awaited,
    awaiting,
    calendar_of,
    changeover,
    clear,
    copy,
    crisp,
    end_of_work,
    expected,
    inline,
    kernel,
    load,
    maximum,
    minimum,
    new_times,
    new_timetable,
    not_before,
    store,
    wait_after,
    worker_of,
)

FIRST, SECOND, EXTENDED, PARAMETERISED, RANKED, CORRECTED = range(6)
_SLOT_BITS, _NO_BID = 2**30 - 1, 2**62
_NOT_YET = 1e200
"""The end of what is awaited and not scheduled, which keeps an operation out of any conflict."""


def generate(
    shop: Shop, workers: int, wishes: Indices, options: Indices, rule: int, delta: float
) -> Indices:
    """The order in which a rule schedules the operations, for each order of priority."""
    count, orders = len(shop.job), np.zeros(wishes.shape, np.uint32)
    indices = [np.zeros(count, np.uint32) for _ in range(6)]
    times = (new_times(count), new_times(count), np.zeros(count))
    done = new_times(count + workers)
    ready = _Ready._make([*indices, *times, np.zeros(shop.n_machines, np.uint32), done])
    _generate(shop, new_timetable(shop), ready, wishes, options, orders, rule, delta)
    return orders


class _Ready(NamedTuple):
    """A slot for each operation that may come next."""

    rank: Indices
    """Not by slot: each operation's place in the order of priority."""
    operation: Indices
    job: Indices
    machine: Indices
    priority: Indices
    shortlist: Indices
    """Scratch space, like `ends` and `starts`."""
    duration: Times
    ends: Times
    starts: Floats
    last: Indices
    """Not by slot: each machine's last operation."""
    done: Times
    """Nor this: the end of each operation with its wait, and then of each worker."""


@kernel
def _generate(
    shop: Shop,
    timetable: Timetable,
    ready: _Ready,
    wishes: Indices,
    options: Indices,
    orders: Indices,
    rule: int,
    delta: float,
) -> None:
    for row in range(len(orders)):
        clear(shop, timetable)
        ready.last[:] = len(shop.job)
        for operation in range(len(shop.job)):
            if len(awaiting(shop, operation)):
                store(ready.done, operation, crisp(_NOT_YET))
        ready.done[len(shop.job) :] = 0.0
        copy(options[row], timetable.option)
        for position in range(orders.shape[1]):
            ready.rank[wishes[row, position]] = position
        count = len(shop.release) if shop.ordered else len(shop.job)
        for slot in range(count):
            _seat(
                shop, timetable, ready, slot, shop.first_operation[slot] if shop.ordered else slot
            )
        for position in range(orders.shape[1]):
            if rule == EXTENDED:
                bid = _best_extended(shop, timetable, ready, count)
            elif rule == PARAMETERISED:
                bid = _best_parameterised(shop, timetable, ready, count, delta)
            elif rule == RANKED:
                bid = _best_ranked(shop, timetable, ready, count)
            else:
                bid = _best_active(shop, timetable, ready, count, rule)
            orders[row, position] = ready.operation[bid & _SLOT_BITS]
            count = _append(shop, timetable, ready, count, bid & _SLOT_BITS)


@inline
def _seat(shop: Shop, timetable: Timetable, ready: _Ready, slot: int, operation: int) -> None:
    option = timetable.option[operation]
    ready.operation[slot], ready.priority[slot] = operation, ready.rank[operation]
    ready.job[slot], ready.machine[slot] = shop.job[operation], shop.machine[option]
    store(ready.duration, slot, load(shop.duration, option))


@inline
def _start(shop: Shop, timetable: Timetable, ready: _Ready, slot: int) -> Points:
    job, machine = ready.job[np.uint64(slot)], ready.machine[np.uint64(slot)]
    work = changeover(shop, machine, ready.last[machine], ready.operation[np.uint64(slot)])
    set_up = end_of_work(shop, machine, load(timetable.machine_end, machine), work)
    operation = ready.operation[np.uint64(slot)]
    start = not_before(shop, operation, maximum(load(timetable.job_end, job), set_up))
    for other in awaited(shop, operation):
        start = maximum(start, load(ready.done, other))
    worker = _worker(shop, timetable, ready, slot)
    return maximum(start, load(ready.done, len(shop.job) + worker)) if worker >= 0 else start


@inline
def _worker(shop: Shop, timetable: Timetable, ready: _Ready, slot: int) -> int:
    return worker_of(shop, timetable.option[ready.operation[np.uint64(slot)]])


@inline
def _end(shop: Shop, timetable: Timetable, ready: _Ready, slot: int) -> Points:
    start = _start(shop, timetable, ready, slot)
    calendar = calendar_of(shop, timetable.option[ready.operation[np.uint64(slot)]])
    return end_of_work(shop, calendar, start, load(ready.duration, slot))


@inline
def _append(shop: Shop, timetable: Timetable, ready: _Ready, count: int, slot: int) -> int:
    """Schedule a ready operation, and return how many are ready then."""
    job, following = ready.job[slot], ready.operation[slot] + 1
    end = _end(shop, timetable, ready, slot)
    store(timetable.job_end, job, end + wait_after(shop, ready.operation[slot]))
    if len(awaiting(shop, ready.operation[slot])):
        store(ready.done, ready.operation[slot], load(timetable.job_end, job))
    worker = _worker(shop, timetable, ready, slot)
    if worker >= 0:
        store(ready.done, len(shop.job) + worker, end)
    ready.last[ready.machine[slot]] = ready.operation[slot]
    store(timetable.machine_end, ready.machine[slot], end)
    if not shop.ordered or following == shop.first_operation[job + 1]:
        count -= 1
        following = ready.operation[count]
    _seat(shop, timetable, ready, slot, following)
    return count


@inline
def _bid(ready: _Ready, slot: int, eligible: bool) -> int:
    """A number that ends in the slot, and is lowest for the eligible one of highest priority."""
    return int(1 - eligible << 60 | np.int64(ready.priority[np.uint64(slot)]) << 30 | slot)


@inline
def _best_active(shop: Shop, timetable: Timetable, ready: _Ready, count: int, rule: int) -> int:
    before_each = rule != FIRST
    first_end, leaders, best = crisp(math.inf), 0, _NO_BID
    for slot in range(count):
        first_end = minimum(first_end, _end(shop, timetable, ready, slot))
    for slot in range(count if before_each else 0):
        end = _end(shop, timetable, ready, slot)
        store(ready.ends, leaders, end)
        leaders += any_equal(end, first_end) | (rule == CORRECTED)
    for slot in range(count):
        start = _start(shop, timetable, ready, slot)
        eligible = before_each | any_below(start, first_end)
        for leader in range(leaders):
            eligible &= any_below(start, load(ready.ends, leader))
        eligible |= any_equal(start + load(ready.duration, slot), first_end)
        best = min(best, _bid(ready, slot, eligible))
    return best


@inline
def _best_ranked(shop: Shop, timetable: Timetable, ready: _Ready, count: int) -> int:
    leader, soonest = 0, math.inf
    for slot in range(count):
        mean = expected(_end(shop, timetable, ready, slot))
        if mean < soonest or (mean == soonest and ready.priority[slot] < ready.priority[leader]):
            leader, soonest = slot, mean
    end, best = _end(shop, timetable, ready, leader), _bid(ready, leader, True)
    for slot in range(count):
        best = min(best, _bid(ready, slot, any_below(_start(shop, timetable, ready, slot), end)))
    return best


@inline
def _best_extended(shop: Shop, timetable: Timetable, ready: _Ready, count: int) -> int:
    leader, soonest, rivals = 0, math.inf, 0
    for slot in range(count):
        first_point = _end(shop, timetable, ready, slot)[0]
        leader = slot if first_point < soonest else leader
        soonest = first_point if first_point < soonest else soonest
    job, machine, end = (
        ready.job[leader],
        ready.machine[leader],
        _end(shop, timetable, ready, leader),
    )
    for slot in range(count):
        ready.shortlist[np.uint64(rivals)] = slot
        shares_worker = (
            0 <= _worker(shop, timetable, ready, leader) == _worker(shop, timetable, ready, slot)
        )
        rivals += (ready.machine[slot] == machine) | (ready.job[slot] == job) | shares_worker
    best = _bid(ready, leader, True)
    for slot in ready.shortlist[:rivals]:
        best = min(best, _bid(ready, slot, any_below(_start(shop, timetable, ready, slot), end)))
    return best


@inline
def _best_parameterised(
    shop: Shop, timetable: Timetable, ready: _Ready, count: int, delta: float
) -> int:
    first_start = first_end = math.inf
    for slot in range(count):
        start = ready.starts[slot] = expected(_start(shop, timetable, ready, slot))
        end = start + expected(load(ready.duration, slot))
        first_start = start if start < first_start else first_start
        first_end = end if end < first_end else first_end
    limit, best = first_start + delta * (first_end - first_start), _NO_BID
    for slot in range(count):
        start = ready.starts[slot]
        best = min(best, _bid(ready, slot, (start < limit) | (start == first_start)))
    return best
