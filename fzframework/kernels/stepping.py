"""Schedules that are built one operation at a time: what could come next, and the value so far."""

import math
from typing import Any, NamedTuple

from numpy.typing import NDArray

from fzframework.arrays import Indices, Integers, Times
from fzframework.kernels.crew import awaited, worker_of
from fzframework.kernels.jit import inline, kernel
from fzframework.kernels.judge import Judge, measure
from fzframework.kernels.points import Points, crisp, load, store
from fzframework.kernels.shop import Shop
from fzframework.kernels.timetable import Timetable, clear, copy, place
from fzframework.kernels.versions import in_plain_shops, in_real_shops


class Steps(NamedTuple):
    """A row for each schedule. A *lane* is a job, or in an open shop an operation."""

    orders: Indices
    options: Indices
    is_placed: NDArray[Any]
    upcoming: Integers
    """By lane, its next operation; or -1."""
    first_slot: Integers
    """By lane. It has a slot for each option of its next operation."""


class Choices(NamedTuple):
    """By row and slot."""

    ready: NDArray[Any]
    option: Integers
    start: Times
    end: Times


@kernel
def survey(
    shop: Shop, timetable: Timetable, steps: Steps, known: int, placed: int, choices: Choices
) -> None:
    """Fill in the choices. Of the first row, the timetable holds `known` operations already."""
    for row in range(len(steps.orders)):
        _replay(shop, timetable, steps, row, known, placed)
        starts, ends = choices.start[row], choices.end[row]
        for lane in range(len(steps.first_slot) - 1):
            operation, first = steps.upcoming[row, lane], steps.first_slot[lane]
            count = 0
            if operation >= 0 and _may_go(shop, steps.is_placed[row], operation, placed):
                count = shop.first_option[operation + 1] - shop.first_option[operation]
            for slot in range(first, steps.first_slot[lane + 1]):
                choices.ready[row, slot], choices.option[row, slot] = slot - first < count, 0
                start = end = crisp(math.inf)
                if slot - first < count:
                    option = shop.first_option[operation] + slot - first
                    choices.option[row, slot] = timetable.option[operation] = option
                    end = _try(shop, timetable, operation)
                    start = load(timetable.start, operation)
                store(starts, slot, start)
                store(ends, slot, end)


@kernel
def measure_so_far(
    judge: Judge,
    shop: Shop,
    timetable: Timetable,
    steps: Steps,
    placed: int,
    given: Times,
    values: Times,
) -> None:
    """`shop.given_duration` is scratch space: what is not placed takes no time, at time 0."""
    for row in range(len(steps.orders)):
        copy(steps.options[row], timetable.option)
        rest = placed
        for operation in range(len(shop.job)):
            option, is_placed = steps.options[row, operation], steps.is_placed[row, operation]
            store(shop.given_duration, option, load(given, option) if is_placed else crisp(0.0))
            if not is_placed:
                store(timetable.start, operation, crisp(0.0))
                _forget_changeover(shop, timetable, operation)
                timetable.order[rest], rest = operation, rest + 1
        _replay(shop, timetable, steps, row, 0, placed)
        for objective in range(len(judge.signs)):
            store(values[row], objective, measure(judge, shop, timetable, objective))


@inline
def _replay(
    shop: Shop, timetable: Timetable, steps: Steps, row: int, known: int, placed: int
) -> None:
    if not known:
        clear(shop, timetable)
    for position in range(known, placed):
        operation = timetable.order[position] = steps.orders[row, position]
        timetable.option[operation] = steps.options[row, operation]
        place(shop, timetable, operation, crisp(0.0))


@in_plain_shops
def _may_go(shop: Shop, is_placed: NDArray[Any], operation: int, placed: int) -> bool:
    return True


@in_real_shops(_may_go)
def _may_go_real(shop: Any, is_placed: NDArray[Any], operation: int, placed: int) -> bool:
    may_go = True
    if shop.real.has_running and not shop.real.is_running[operation]:
        may_go = placed >= shop.real.is_running.sum()
    for other in awaited(shop, operation):
        may_go &= is_placed[other]
    return may_go


@inline
def _place_and_take_back(shop: Shop, timetable: Timetable, operation: int) -> Points:
    job, machine = shop.job[operation], shop.machine[timetable.option[operation]]
    job_end, machine_end = load(timetable.job_end, job), load(timetable.machine_end, machine)
    end = place(shop, timetable, operation, crisp(0.0))
    store(timetable.job_end, job, job_end)
    store(timetable.machine_end, machine, machine_end)
    return end


@in_plain_shops
def _try(shop: Shop, timetable: Timetable, operation: int) -> Points:
    """The end that an operation would have. Only its own entries change."""
    return _place_and_take_back(shop, timetable, operation)


@in_real_shops(_try)
def _try_real(shop: Any, timetable: Any, operation: int) -> Points:
    option = timetable.option[operation]
    worker, last = worker_of(shop, option), timetable.last[shop.machine[option]]
    holder = len(shop.job) + worker if worker >= 0 else operation
    free, end = load(timetable.ready, holder), _place_and_take_back(shop, timetable, operation)
    store(timetable.ready, holder, free)
    timetable.last[shop.machine[option]] = last
    return end


@in_plain_shops
def _forget_changeover(shop: Shop, timetable: Timetable, operation: int) -> None:
    pass


@in_real_shops(_forget_changeover)
def _forget_real_changeover(shop: Any, timetable: Any, operation: int) -> None:
    timetable.changeover[operation] = 0
