"""A schedule as the shop floor sees it: one time for everything, by the most likely durations."""

from collections import defaultdict
from typing import Literal, NamedTuple

import numpy as np

from fzframework.arrays import Floats, Times
from fzframework.model import fuzzy
from fzframework.model.instance import Instance, made_crisp
from fzframework.model.schedule import Schedule, retimed
from fzframework.results.delays import Delays


class Bar(NamedTuple):
    kind: Literal["operation", "changeover", "downtime"]
    machine: int
    start: float
    end: float
    operation: int = -1
    """For a changeover, the one that it comes before."""


def likely_bars(schedule: Schedule) -> list[Bar]:
    """Machine by machine, in order. An interval's or a trapezoid's likely time is its middle."""
    likely = likely_schedule(schedule)
    spans = zip(likely.machine.tolist(), likely.start.tolist(), likely.end.tolist(), strict=True)
    work = [Bar("operation", m, start[0], end[0], k) for k, (m, start, end) in enumerate(spans)]
    before = {
        row.operation: [Bar("changeover", row.machine, row.start[0], row.end[0], row.operation)]
        for row in likely.changeovers
    }
    bars = [bar for k in likely.order.tolist() for bar in (*before.get(k, ()), work[k])]
    return sorted([*bars, *downtime_bars(schedule, likely.makespan[0])], key=lambda bar: bar[1:3])


def worker_bars(schedule: Schedule, bars: list[Bar]) -> list[Bar]:
    """The operations among these, and workers' downtime, with a worker in place of a machine."""
    workers, horizon = schedule.worker.tolist(), max(bar.end for bar in bars)
    work = (bar for bar in bars if bar.kind == "operation" and workers[bar.operation] >= 0)
    own = [bar._replace(machine=workers[bar.operation]) for bar in work]
    return sorted([*own, *downtime_bars(schedule, horizon, "worker")], key=lambda bar: bar[1:3])


def awaited_names(instance: Instance) -> dict[int, str]:
    """For each operation that awaits any, the jobs and steps in words."""
    names = defaultdict[int, list[str]](list)
    for operation, job, step in instance.after:
        first, name = instance.first_operation[job], instance.job_names[job]
        is_whole = step is None or (
            instance.ordered and first + step + 1 == instance.first_operation[job + 1]
        )
        names[operation].append(name if is_whole else f"{name}:{instance.step_names[first + step]}")
    return {operation: "; ".join(own) for operation, own in names.items()}


def likely_schedule(schedule: Schedule) -> Schedule:
    instance = schedule.instance
    if instance.points == 1:
        return schedule
    changeovers = np.zeros((instance.n_operations, 4))
    for row in schedule.changeovers:
        changeovers[row.operation] = fuzzy.widen(row.duration)
    held = Delays(schedule).held(_likely(instance.duration)[:, None], _likely(changeovers)[:, None])
    return retimed(schedule, made_crisp(instance, _likely), fuzzy.widen(held))


def _likely(times: Times) -> Floats:
    return np.asarray(times[..., 1:3].mean(axis=-1))


def downtime_bars(schedule: Schedule, horizon: float, of: str = "machine") -> list[Bar]:
    """Those from now up to a horizon."""
    instance, now = schedule.instance, schedule.instance.calendar.now
    rows = {name: row for row, name in enumerate(getattr(instance, f"{of}_names"))}
    return [
        Bar("downtime", rows[name], max(start, now), end)
        for name, start, end in (instance.downtime if of == "machine" else instance.worker_downtime)
        if end > now and start < horizon
    ]


def likely_job_ends(schedule: Schedule, bars: list[Bar]) -> list[float]:
    instance, ends = schedule.instance, np.zeros(schedule.instance.n_jobs)
    for bar in (bar for bar in bars if bar.kind == "operation"):
        job = instance.job[bar.operation]
        ends[job] = max(ends[job], bar.end + instance.wait[bar.operation])
    return list(ends.tolist())
