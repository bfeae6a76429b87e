"""Running a timetable through realisations of the durations, under its variant's timing."""

from typing import Any

from fzframework.arrays import Floats
from fzframework.kernels.jit import inline, kernel
from fzframework.kernels.layout import place_as_held, run_timing, with_durations
from fzframework.kernels.points import crisp, load, store
from fzframework.kernels.shop import Shop
from fzframework.kernels.simulation import Samples, execute
from fzframework.kernels.timetable import Timetable
from fzframework.kernels.versions import in_plain_shops, in_real_shops


@in_plain_shops
def rehearse(shop: Shop, timetable: Timetable, samples: Samples, free: Samples) -> None:
    """As `execute`, for a timetable, and under any variant. The jobs' ends are left in `free`."""
    execute(shop, timetable.order, timetable.option, samples, free, free[:0])


@in_real_shops(rehearse)
def _rehearse(shop: Any, timetable: Any, samples: Samples, free: Samples) -> None:
    if timetable.rule.timing:
        run_through(shop, timetable, samples, free[: len(shop.release)], free[:0])
    else:
        execute(shop, timetable.order, timetable.option, samples, free, free[:0])


@kernel
def run_through(
    shop: Any, timetable: Any, samples: Samples, job_ends: Samples, starts: Samples
) -> None:
    """Time each column of `samples` as a crisp shop, and then the timetable as it was.

    `starts` gets a row for each operation, unless it has no rows.
    """
    durations = timetable.rule.durations
    half = len(durations) // 2
    drawn = with_durations(shop, durations[half:], True)
    for column in range(samples.shape[1]):
        for row in range(half):
            time = crisp(samples[row, column]) if row < len(samples) else load(durations, row)
            store(durations, half + row, time)
        _time_again(drawn, timetable)
        for job in range(len(job_ends)):
            job_ends[job, column] = timetable.job_end[job, 0]
        for operation in range(len(starts)):
            starts[operation, column] = timetable.start[operation, 0]
    _time_again(shop, timetable)


@inline
def _time_again(shop: Any, timetable: Any) -> None:
    parameters: Floats = timetable.rule.parameters
    if timetable.rule.is_planned:
        place_as_held(shop, timetable, parameters)
    else:
        run_timing(shop, timetable)
