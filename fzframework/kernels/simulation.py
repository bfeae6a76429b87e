"""Running one order of operations through many realisations of the durations at once."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from fzframework.arrays import Floats, Indices
from fzframework.errors import PluginError
from fzframework.kernels.additions import Additions
from fzframework.kernels.calendars import span_of_work
from fzframework.kernels.jit import inline, kernel
from fzframework.kernels.lags import ROUNDING, changeover_row
from fzframework.kernels.points import crisp, expected, load
from fzframework.kernels.shop import Shop
from fzframework.kernels.versions import in_plain_shops, in_real_shops

Samples = NDArray[np.float32] | Floats

_SINGLE_ROUNDING = 1e-6


@kernel
def execute(
    shop: Shop, order: Indices, option: Indices, samples: Samples, free: Samples, ends: Samples
) -> None:
    """Append the operations in order, in every realisation.

    Each array has a column for each realisation, so that the inner loop is a vector one. `samples`
    has a row for each option. `free` has one for each job and then each machine: when it is free,
    before and after. `ends` gets a row for each operation, unless it has no rows.

    After those of the options, `samples` may have a row for each of `Instance.changeover_times`.
    Otherwise changeovers take their expected durations.
    """
    _execute(shop, order, option, samples, free, ends)


@in_plain_shops
def _execute(
    shop: Shop, order: Indices, option: Indices, samples: Samples, free: Samples, ends: Samples
) -> None:
    for operation in order:
        durations = samples[option[operation]]
        job = free[shop.job[operation]]
        machine = free[len(shop.release) + shop.machine[option[operation]]]
        for column in range(len(durations)):
            start = job[column] if job[column] > machine[column] else machine[column]
            job[column] = machine[column] = start + durations[column]
        if len(ends):
            for column in range(len(durations)):
                ends[operation, column] = job[column]


@in_real_shops(_execute)
def _execute_real(
    shop: Any, order: Indices, option: Indices, samples: Samples, free: Samples, ends: Samples
) -> None:
    real, count = shop.real, samples.shape[1]
    if real.has_timing or real.n_workers or real.has_assemblies:
        raise PluginError("kit.execute sees no timing, workers or assemblies; use kit.rehearse")
    are_drawn = len(samples) >= len(shop.machine) + len(real.given_changeover) - 1
    rounding = _SINGLE_ROUNDING if free.itemsize == 4 else ROUNDING
    for position in range(len(order)):
        operation, before = order[position], position - 1
        machine = shop.machine[option[operation]]
        while before >= 0 and shop.machine[option[order[before]]] != machine:
            before -= 1
        row = changeover_row(real, machine, order[before] if before >= 0 else len(order), operation)
        job_free, machine_free = free[shop.job[operation]], free[len(shop.release) + machine]
        # Each operation begins elsewhere in a changeover's draws, so that two uses of it differ.
        changeover, drawn = expected(load(real.given_changeover, row)), operation * 37 % count
        for column in range(count):
            if are_drawn and len(shop.machine) + row < len(samples):
                changeover = samples[len(shop.machine) + row, drawn]
                drawn = drawn + 1 if drawn + 1 < count else 0
            set_up = _end(real, machine, machine_free[column], changeover, rounding)
            start = max(job_free[column], set_up, real.not_before[operation])
            end = _end(real, machine, start, samples[option[operation], column], rounding)
            machine_free[column], job_free[column] = end, end + real.wait[operation]
            if len(ends):
                ends[operation, column] = end


@inline
def _end(real: Additions, machine: int, start: float, work: float, rounding: float) -> float:
    if not real.has_downtime:
        return start + work
    return span_of_work(real.calendars, np.int64(machine), crisp(start), crisp(work), rounding)[1][
        0
    ]


@kernel
def replay(
    real: Additions,
    steps: Indices,
    changeovers: Floats,
    work: Floats,
    held: Floats,
    starts: Floats,
    ends: Floats,
    critical: Indices,
) -> None:
    """Run a schedule through realisations, a row each, and mark what lies on a critical path.

    `steps` has, in order, each operation, its machine, its calendar, and the nodes before it on its
    machine, with its worker and in its job. `ends` has a column for each node, and those of the
    sentinels are filled in. No operation starts before its time in `held`.
    """
    for row in range(len(ends)):
        end, marks, makespan = ends[row], critical[row], 0.0
        for step in steps:
            operation = step[0]
            start = _start(real, step, end, changeovers[row], held[row, operation])[0]
            starts[row, operation] = start
            end[operation] = _end(real, step[2], start, work[row, operation], ROUNDING)
            makespan = max(makespan, end[operation] + real.wait[operation])
        for position in range(len(steps) - 1, -1, -1):
            operation, step = steps[position, 0], steps[position]
            marks[operation] |= (end[operation] + real.wait[operation]) * (1 + ROUNDING) >= makespan
            if marks[operation]:
                start, set_up = _start(real, step, end, changeovers[row], held[row, operation])
                marks[step[3]] |= _holds_up(real, step, set_up, start)
                marks[step[4]] |= _holds_up(real, step, end[step[4]], start)
                marks[step[5]] |= _holds_up(real, step, end[step[5]] + real.wait[step[5]], start)
                for other in real.awaited[real.awaited[operation] : real.awaited[operation + 1]]:
                    marks[other] |= _holds_up(real, step, end[other] + real.wait[other], start)


@inline
def _start(
    real: Additions, step: Indices, end: Floats, changeovers: Floats, held: float
) -> tuple[float, float]:
    """When an operation starts, and when its machine is ready for it."""
    operation = step[0]
    set_up = _end(real, step[1], end[step[3]], changeovers[operation], ROUNDING)
    ready = max(set_up, end[step[4]], end[step[5]] + real.wait[step[5]], held)
    ready = max(ready, real.not_before[operation])
    for other in real.awaited[real.awaited[operation] : real.awaited[operation + 1]]:
        ready = max(ready, end[other] + real.wait[other])
    return _end(real, step[2], ready, 0.0, ROUNDING), set_up


@inline
def _holds_up(real: Additions, step: Indices, time: float, start: float) -> bool:
    return _end(real, step[2], time, 0.0, ROUNDING) * (1 + ROUNDING) >= start
