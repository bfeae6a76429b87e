"""A result as tables: its operations, its jobs, and each machine's work list."""

from collections import Counter
from datetime import datetime, timedelta
from typing import Any

from fzframework.model.calendar import Calendar
from fzframework.model.fuzzy import POINT_NAMES, narrow, plain
from fzframework.model.schedule import Schedule
from fzframework.results.result import Result
from fzframework.views.likely import Bar, awaited_names, likely_bars, likely_job_ends, worker_bars
from fzframework.views.outlook import job_outlooks, quick_simulation

Records = list[dict[str, Any]]


def table_of(result: Result, records: Any) -> list[list[Any]]:
    """A header, and the rows that a function gives for each schedule."""
    rows = [{"solution": k} | row for k, one in enumerate(result.schedules) for row in records(one)]
    table = [list(rows[0]), *(list(row.values()) for row in rows)]
    return table if len(result.schedules) > 1 else [row[1:] for row in table]


def operations(schedule: Schedule) -> Records:
    """In order, with the defining points of each time. `fz check` takes this table back."""
    instance, calendar, placed = schedule.instance, schedule.instance.calendar, Counter[int]()
    before = {row.operation: row.duration for row in schedule.changeovers}
    pauses = narrow(
        schedule.end - schedule.start - instance.duration[schedule.option], instance.points
    )
    bars = likely_bars(schedule) if calendar.start else []
    likely, records = {bar.operation: bar for bar in bars if bar.kind == "operation"}, []
    awaited = awaited_names(instance)
    for operation, row in zip(schedule.order.tolist(), schedule.operations, strict=True):
        placed[row.machine] += 1
        record: dict[str, Any] = {
            "job": row.job_name,
            "step": row.step_name,
            "machine": row.machine_name,
            **_crew(schedule, operation),
        }
        record |= (
            {"position": placed[row.machine]}
            | _points("start", row.start)
            | _points("end", row.end)
        )
        if "changeovers" in instance.additions:
            record["family"] = instance.family(operation)
            record |= _points("changeover", before.get(operation, [0] * instance.points))
        if instance.after:
            record["after"] = awaited.get(operation)
        if "waits" in instance.additions:
            [record["wait"]] = plain(instance.wait[operation : operation + 1])
        if "downtime" in instance.additions:
            record |= _points("pause", plain(pauses[operation].round(9) + 0.0))
        if schedule.held_until is not None:
            held = narrow(schedule.held_until[operation], instance.points)
            record |= _points("held_until", plain(held))
        if bar := likely.get(operation):
            record |= {
                "start_date": _when(calendar, bar.start),
                "end_date": _when(calendar, bar.end, True),
            }
        records.append(record)
    return records


def jobs(schedule: Schedule, **simulation: Any) -> Records:
    instance, calendar = schedule.instance, schedule.instance.calendar
    likely = likely_job_ends(schedule, likely_bars(schedule))
    return [
        {
            "job": instance.job_names[row.job],
            "due": None if row.due is None else _when(calendar, row.due, True),
            "planned finish": _when(calendar, likely[row.job], True),
            "50 % done by": _when(calendar, row.median, True),
            "95 % done by": _when(calendar, row.high, True),
            "% on time": None if row.chance is None else round(100 * row.chance, 1),
        }
        for row in job_outlooks(quick_simulation(schedule, **simulation))
    ]


def work_lists(schedule: Schedule) -> Records:
    names, awaited = schedule.instance.machine_names, awaited_names(schedule.instance)
    return [
        {"machine": names[bar.machine]} | _task(schedule, bar, awaited)
        for bar in likely_bars(schedule)
    ]


def worker_lists(schedule: Schedule) -> Records:
    instance, machines, awaited = (
        schedule.instance,
        schedule.machine,
        awaited_names(schedule.instance),
    )
    return [
        {
            "worker": None,
            "machine": instance.machine_names[machines[bar.operation]]
            if bar.operation >= 0
            else None,
        }
        | _task(schedule, bar, awaited)
        | {"worker": instance.worker_names[bar.machine]}
        for bar in worker_bars(schedule, likely_bars(schedule))
    ]


def _task(schedule: Schedule, bar: Bar, awaited: dict[int, str]) -> dict[str, Any]:
    instance, calendar, operation = schedule.instance, schedule.instance.calendar, bar.operation
    what = {
        "job": instance.job_names[instance.job[operation]],
        "step": instance.step_names[operation],
        **_crew(schedule, operation),
        **({"after": awaited.get(operation)} if awaited else {}),
    }
    return {
        "from": _when(calendar, bar.start),
        "to": _when(calendar, bar.end, bar.end > bar.start),
        "work": f"changeover to {instance.family(operation)}"
        if bar.kind == "changeover"
        else bar.kind,
        **(what if bar.kind == "operation" else dict.fromkeys(what)),
    }


def _crew(schedule: Schedule, operation: int) -> dict[str, str | None]:
    instance = schedule.instance
    _, worker, mode = instance.option(schedule.option[operation])
    has = {"mode": instance.mode_names, "worker": instance.worker_names}
    return {key: name for key, name in (("mode", mode), ("worker", worker)) if has[key]}


def _points(what: str, time: Any) -> dict[str, float]:
    names = [what] if len(time) == 1 else [f"{what}_{point}" for point in POINT_NAMES[len(time)]]
    return {name: round(point, 9) for name, point in zip(names, time, strict=True)}


def _when(calendar: Calendar, time: float, closing: bool = False) -> float | datetime:
    if not calendar.start:
        return round(time, 6)
    return (calendar.date(time, closing) + timedelta(seconds=30)).replace(second=0)
