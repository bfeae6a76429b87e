"""A *line* is one order of the jobs. These steps make a schedule of it."""

import math
from graphlib import CycleError, TopologicalSorter
from typing import Any, NamedTuple

import numpy as np

import fzframework as fz
from fzframework import Floats, Indices, Times
from fzframework.kernels import (
    Shop,
    changeover,
    expected,
    inline,
    new_times,
    wait_after,
    worker_of,
)
from fzplugins.casts import signed
from fzplugins.sampling.heaps import Heaps, lowest_key, new_heaps, pop, push

_PIVOTS = 10
_SOFTNESS = 0.25
"""In mean durations."""
_MOST_TAILS = 8
"""For each operation. A shop whose jobs visit few of its machines would need far more."""


class Line(NamedTuple):
    jobs: Indices
    overtaking: bool
    stages: int
    """With overtaking, if all jobs pass the same stages, how many; else 0."""
    queue: Indices
    work: Floats
    """The expected duration of each option."""
    free: Floats
    """By machine, and then by worker. The last stands for no worker."""
    last: Indices
    ends: Floats
    """The jobs' ends, in no set order."""
    softness: float
    under_way: Heaps
    """The next operation of each job that has begun, by when it is ready."""
    heads: Times
    """By machine."""
    tails: Times
    """By place in the line and machine; none unless `best_place` applies."""


def new_line(problem: fz.ShopProblem, overtaking: bool) -> Line:
    instance, machines = problem.instance, problem.instance.n_machines
    tails = (instance.n_jobs + 1) * machines
    is_simple = not (overtaking or instance.flexible or set(instance.additions) - {"waits"})
    return Line(
        jobs=np.arange(instance.n_jobs, dtype=np.uint32),
        overtaking=overtaking,
        stages=_stages(instance) * overtaking,
        queue=np.zeros(instance.n_jobs, np.uint32),
        work=fz.expected(instance.duration),
        free=np.zeros(machines + len(instance.worker_names) + 1),
        last=np.zeros(machines, np.uint32),
        ends=np.zeros(instance.n_jobs),
        softness=_SOFTNESS * float(least_work(instance).mean()) or 1.0,
        under_way=new_heaps(np.array([instance.n_jobs])),
        heads=new_times(machines),
        tails=new_times(tails if is_simple and tails <= _MOST_TAILS * instance.n_operations else 0),
    )


def _stages(shop: fz.Instance) -> int:
    steps = (np.arange(shop.n_operations) - shop.first_operation[shop.job]).astype(int)
    steps, stage = steps.repeat(np.diff(shop.first_option)), np.zeros(shop.n_machines, int)
    stage[shop.machine] = steps
    is_even = shop.n_operations == shop.n_jobs * (steps.max() + 1) and not shop.worker_names
    return int(steps.max() + 1) * bool(is_even and (stage[shop.machine] == steps).all())


def has_one_direction(shop: fz.Instance) -> bool:
    """Whether the machines can stand in a row that no job goes back in, if there is no choice."""
    follows, machines = np.diff(shop.job) == 0, shop.machine.astype(int)
    steps = np.unique(machines[:-1][follows] * shop.n_machines + machines[1:][follows])
    sorter = TopologicalSorter[int]()
    for step in steps.tolist():
        sorter.add(*divmod(step, shop.n_machines))
    try:
        sorter.prepare()
    except CycleError:
        return False
    return True


def least_work(shop: fz.Instance) -> Floats:
    """By operation, the least expected duration."""
    return np.minimum.reduceat(fz.expected(shop.duration), shop.first_option[:-1])


def johnson_lines(shop: fz.Instance) -> Indices:
    """Johnson's (1954) orders by the work before and after a step, for steps along the routes."""
    first, work = shop.first_operation.astype(int), np.append(0, least_work(shop).cumsum())
    pivot = first[:-1] + (np.diff(first) * np.arange(0.5, _PIVOTS)[:, None] / _PIVOTS).astype(int)
    before, after = work[pivot] - work[first[:-1]], work[first[1:]] - work[pivot + 1]
    keys = (np.where(before < after, before, -after), before >= after)
    return np.unique(np.lexsort(keys), axis=0).astype(np.uint32, order="C")


@inline
def shift(jobs: Indices, source: int, target: int) -> None:
    job, step = jobs[source], 1 if target > source else -1
    for place in range(source, target, step):
        jobs[place] = jobs[place + step]
    jobs[target] = job


@inline
def whole_jobs(shop: Shop, line: Line, order: Indices) -> None:
    """Write the order in which one job follows another."""
    position = np.uint64(0)
    for job in line.jobs:
        for operation in range(shop.first_operation[job], shop.first_operation[job + 1]):
            order[position] = operation
            position += np.uint64(1)


@inline
def run_line(shop: Shop, line: Line, count: int, order: Indices, option: Indices) -> float:
    """Write a solution for the first jobs, and return its makespan on the expected durations.

    A job enters when the one before it has begun. Each operation takes the option that ends first.
    With `overtaking`, machines serve operations as they arrive, and otherwise in the line's order.
    """
    line.free[:], line.last[:] = 0.0, len(shop.job)
    if line.stages:
        return _stage_by_stage(shop, line, count, order, option)
    entered, position, gate, longest, operation, ready = 0, np.uint64(0), 0.0, 0.0, -1, 0.0
    while entered < count or operation >= 0 or line.under_way.size[0]:
        is_new = operation < 0 and entered < count and gate <= lowest_key(line.under_way, 0)
        if is_new:
            job, entered = line.jobs[np.uint64(entered)], entered + 1
            operation, ready = signed(shop.first_operation[job]), shop.release[job]
        elif operation < 0:
            ready = lowest_key(line.under_way, 0)
            operation = pop(line.under_way, 0)
        chosen, end = _soonest(shop, line, np.uint64(operation), ready)
        order[position], option[np.uint64(operation)] = operation, chosen
        position, ready = position + np.uint64(1), end + wait_after(shop, operation)[0]
        gate, longest = end - line.work[chosen] if is_new else gate, max(longest, ready)
        job, operation = shop.job[np.uint64(operation)], operation + 1
        if operation == shop.first_operation[job + 1]:
            line.ends[job], operation = ready, -1
        elif line.overtaking:
            push(line.under_way, 0, ready, operation)
            operation = -1
    return longest


@inline
def _stage_by_stage(shop: Shop, line: Line, count: int, order: Indices, option: Indices) -> float:
    """Twice as quick as a heap, since a stage leaves the jobs nearly in the order that it met."""
    position, longest = np.uint64(0), 0.0
    for place in range(count):
        job = line.queue[place] = line.jobs[place]
        line.ends[place] = shop.release[job]
    for stage in range(np.uint64(line.stages)):
        for place in range(count):
            job, at = line.queue[np.uint64(place)], np.uint64(place)
            operation = np.uint64(shop.first_operation[job] + stage)
            option[operation], end = _soonest(shop, line, operation, line.ends[at])
            order[position], position = operation, position + np.uint64(1)
            ready = end + wait_after(shop, signed(operation))[0]
            while at and line.ends[at - np.uint64(1)] > ready:
                before = at - np.uint64(1)
                line.ends[at], line.queue[at], at = line.ends[before], line.queue[before], before
            line.ends[at], line.queue[at], longest = ready, job, max(longest, ready)
    return longest


@inline
def _soonest(shop: Shop, line: Line, operation: Any, ready: float) -> tuple[int, float]:
    """Book the option that ends first; of equals, the one that leaves the least idle time."""
    chosen, soonest, least = shop.first_option[operation], 0.0, math.inf
    for option in range(shop.first_option[operation], shop.first_option[operation + 1]):
        machine, worker = shop.machine[option], worker_of(shop, option)
        free = line.free[machine] + expected(
            changeover(shop, machine, line.last[machine], operation)
        )
        free = max(free, line.free[shop.n_machines + worker]) if worker >= 0 else free
        end = max(free, ready) + line.work[option]
        is_better = end - 1e-9 * free < least
        chosen, soonest = option if is_better else chosen, end if is_better else soonest
        least = min(least, end - 1e-9 * free)
    line.free[shop.machine[chosen]], line.last[shop.machine[chosen]] = soonest, operation
    if worker_of(shop, chosen) >= 0:
        line.free[shop.n_machines + worker_of(shop, chosen)] = soonest
    return chosen, soonest


@inline
def soft_makespan(line: Line, longest: float) -> float:
    """After `run_line`: a smooth maximum of the jobs' ends.

    Serving jobs as they arrive makes the makespan itself jump with every move, so that an annealing
    learns little from it.
    """
    weight = 0.0
    for end in line.ends:
        weight += math.exp((end - longest) / line.softness)
    return float(longest + line.softness * math.log(weight))
