"""Running a timetable through realisations of the durations, by all the rules."""

from typing import Any

from fzframework.kernels.jit import inline, kernel
from fzframework.kernels.layout import place_as_held, run_timing, with_durations
from fzframework.kernels.shop import Shop
from fzframework.kernels.simulation import Samples, execute
from fzframework.kernels.timetable import Timetable
from fzframework.kernels.versions import in_plain_shops, in_real_shops


@in_plain_shops
def rehearse(shop: Shop, timetable: Timetable, samples: Samples, free: Samples) -> None:
    """As `execute`, for a timetable, and in any shop. The jobs' ends are left in `free`."""
    execute(shop, timetable.order, timetable.option, samples, free, free[:0])


@in_real_shops(rehearse)
def _rehearse(shop: Any, timetable: Any, samples: Samples, free: Samples) -> None:
    if len(timetable.rule.durations):
        run_through(shop, timetable, samples, free[: len(shop.release)], free[:0])
    else:
        execute(shop, timetable.order, timetable.option, samples, free, free[:0])


@kernel
def run_through(
    shop: Any, timetable: Any, samples: Samples, job_ends: Samples, starts: Samples
) -> None:
    """Time each column of `samples` as a crisp shop, and then the timetable as it was.

    `starts` gets a row for each operation, unless it has no rows. Only a variant's own timing might
    mix the four points, so without one each is a column.
    """
    rule, last = timetable.rule, samples.shape[1] - 1
    half, lanes = len(rule.durations) // 2, 1 if rule.timing and not rule.is_planned else 4
    drawn = with_durations(shop, rule.durations[half:], True)
    for first in range(0, last + 1, lanes):
        for row in range(half):
            for lane in range(4):
                column = min(first + lane % lanes, last)
                time = samples[row, column] if row < len(samples) else rule.durations[row, 0]
                rule.durations[half + row, lane] = time
        _time_again(drawn, timetable)
        for lane in range(min(lanes, last + 1 - first)):
            for job in range(len(job_ends)):
                job_ends[job, first + lane] = timetable.job_end[job, lane]
            for operation in range(len(starts)):
                starts[operation, first + lane] = timetable.start[operation, lane]
    _time_again(shop, timetable)


@inline
def _time_again(shop: Any, timetable: Any) -> None:
    if timetable.rule.timing and not timetable.rule.is_planned:
        run_timing(shop, timetable)
    else:
        place_as_held(shop, timetable, timetable.rule.parameters)
