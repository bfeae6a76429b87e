"""What real shops add to the benchmarks' model: changeovers, waits, downtime and time off."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from fzframework.errors import InputError, unknown
from fzframework.model import fuzzy
from fzframework.model.pauses import Span, TimeOff, joined

if TYPE_CHECKING:
    from fzframework.model.instance import Instance

MOST_FAMILIES = 10_000
"""Of those that changeovers name."""
_MOST_PERIODS = 10_000
"""The checker steps through time off one period at a time."""


class Changeover(NamedTuple):
    """The time to set a machine up for one family of operations after another."""

    from_family: str | None
    """`None` is for a machine's first operation."""
    to_family: str
    duration: Any
    """One to four points. In an instance it has four."""
    machine: str | None = None
    """`None` is for every machine that has no changeover of its own for the pair."""


class Downtime(NamedTuple):
    """A time in which a machine does not work. What is under way pauses, and goes on afterwards."""

    machine: str
    start: float
    end: float


def settled(instance: Instance) -> dict[str, Any]:
    """The additions as an instance holds them: checked, and in one form for one meaning."""
    own_jobs = tuple(instance.job_names[job] for job in instance.job.tolist())
    families = tuple(instance.family_names) or own_jobs
    if len(families) != instance.n_operations:
        raise InputError(f"{instance.name}: family_names needs a name for each operation.")
    changeovers = _changeovers(instance, set(families))
    durations = np.reshape([row.duration for row in changeovers], (-1, 4))
    return {
        "family_names": () if families == own_jobs else families,
        "wait": _by_operation(instance, "wait"),
        "not_before": _by_operation(instance, "not_before"),
        "changeovers": changeovers,
        "downtime": _downtime(instance, "machine", instance.downtime),
        "worker_downtime": _downtime(instance, "worker", instance.worker_downtime),
        "time_off": _time_off(instance),
        "running": _running(instance),
        "points": fuzzy.points_for(durations, instance.points),
    }


def _by_operation(instance: Instance, name: str) -> np.ndarray:
    times = np.array(getattr(instance, name), float)
    if not times.any():  # Whatever its length, so that `replace` may change the operations.
        times = np.zeros(instance.n_operations)
    if times.shape != (instance.n_operations,):
        raise InputError(f"{instance.name}: {name} needs a number for each operation.")
    for operation in np.flatnonzero(times).tolist():
        _require_time([times[operation]], f"{instance.name}, {name} of {instance.label(operation)}")
    times.flags.writeable = False
    return times


def _changeovers(instance: Instance, families: set[str]) -> tuple[Changeover, ...]:
    rows: dict[tuple[Any, ...], Changeover] = {}
    machines, durations = {None, *instance.machine_names}, dict[Any, tuple[float, ...]]()
    for row in _rows(Changeover, instance.changeovers, instance.name):
        before, after, duration, machine = row
        place = f'{instance.name}, changeover from "{before or ""}" to "{after}"'
        for family in (after,) if before is None else (before, after):
            if family not in families:
                raise InputError(f"{place}: {unknown('family', family, families)}")
        if machine not in machines:
            raise InputError(f"{place}: {unknown('machine', machine, instance.machine_names)}")
        if (before, after, machine) in rows:
            raise InputError(f"{place}: it is given twice.")
        points = duration if type(duration) is tuple else tuple(np.atleast_1d(duration).tolist())
        if points not in durations:
            durations[points] = tuple(fuzzy.widen(_require_time(points, place)).tolist())
        rows[before, after, machine] = Changeover(before, after, durations[points], machine)
    if len({name for row in rows for name in row[:2]} - {None}) > MOST_FAMILIES:
        raise InputError(f"{instance.name}: changeovers may name {MOST_FAMILIES:,} families.")
    return tuple(sorted(rows.values(), key=lambda r: (r.machine or "", r.from_family or "", r[1])))


def _downtime(instance: Instance, what: str, given: Iterable[Any]) -> tuple[Downtime, ...]:
    spans, names = defaultdict[str, list[Span]](list), set(getattr(instance, f"{what}_names"))
    for name, *times in _rows(Downtime, given, instance.name):
        if name not in names:
            raise InputError(f"{instance.name}, downtime: {unknown(what, name, names)}")
        spans[name].append(_span(times, f'{instance.name}, downtime of "{name}"'))
    return tuple(Downtime(name, *span) for name in sorted(spans) for span in joined(spans[name]))


def _span(times: Sequence[Any], place: str) -> Span:
    start, end = (_require_time([time], place)[0] for time in times)
    if end < start:
        raise InputError(f"{place}: it ends at {end:g}, before it begins at {start:g}.")
    return start, end


def _time_off(instance: Instance) -> tuple[TimeOff, ...]:
    """What repeats comes to lie within the first period."""
    spans = defaultdict[tuple[Any, str, float], list[Span]](list)
    names = {"machine": set(instance.machine_names), "worker": set(instance.worker_names)}
    for name, start, end, every, of in _rows(TimeOff, instance.time_off, instance.name):
        place = f'{instance.name}, time off of "{name}"'
        if of not in names or name not in names[of]:
            cause = unknown(of, name, names[of]) if of in names else unknown("owner", of, names)
            raise InputError(f"{place}: {cause}")
        (start, end), [every] = _span((start, end), place), _require_time([every], place)
        if every and not start < every:
            raise InputError(f"{place}: what repeats must first begin before {every:g}.")
        own = (
            [(start, min(end, every)), (0.0, min(end - every, every))] if every else [(start, end)]
        )
        spans[of, name, every] += own
    rows = tuple(
        TimeOff(name, *span, every, of)
        for (of, name, every), own in sorted(spans.items())
        for span in joined(own)
    )
    if len(periods := {row.every for row in rows} - {0}) > 1:
        raise InputError(f"{instance.name}: all time off must repeat after the same time.")
    for period in periods:
        _require_work(instance, rows, period)
    return rows


def _require_work(instance: Instance, rows: Sequence[TimeOff], period: float) -> None:
    off = defaultdict[tuple[str, Any], list[Span]](list)
    for row in (row for row in rows if row.every):
        off[row.of, row.name].append((row.start, row.end))
    pairs = np.unique([instance.machine, instance.worker], axis=1, return_index=True)[1]
    for machine, worker, _ in map(instance.option, pairs.tolist()):
        if joined(off["machine", machine] + off["worker", worker]) == ((0, period),):
            who = f'"{machine}" and "{worker}" never work together' if worker else ""
            raise InputError(f"{instance.name}: {who or f'{machine!r} never works'}.")
    stops: tuple[Any, ...] = (*instance.downtime, *instance.worker_downtime, *rows)
    times = [
        instance.duration.max(),
        *(np.max(row[2]) for row in instance.changeovers),
        *(row[2] for row in stops),
    ]
    if max(times) > _MOST_PERIODS * period:
        limit = f"{_MOST_PERIODS:,} times the period of its time off"
        raise InputError(f"{instance.name}: the time {max(times):g} is above the limit of {limit}.")


def _running(instance: Instance) -> tuple[int, ...]:
    running = tuple(sorted({int(operation) for operation in instance.running}))
    taken: set[tuple[str, int]] = set()
    for operation in running:
        if operation not in range(instance.n_operations):
            raise InputError(f"{instance.name}: there is no operation {operation} to be running.")
        job, options = int(instance.job[operation]), instance.options(operation)
        needs = {("job", job), ("machine", int(instance.machine[options[0]]))}
        needs |= {("worker", int(worker)) for worker in instance.worker[options] if worker >= 0}
        is_next = not instance.ordered or operation == instance.first_operation[job]
        is_next &= operation not in instance.arcs[:, 1]
        is_next &= not np.any(instance.not_before[operation : operation + 1])
        if len(options) > 1 or not is_next or needs & taken:
            cause = (
                "to be running, it must be next in its job, and alone on its one machine and worker"
            )
            raise InputError(f"{instance.name}, {instance.label(operation)}: {cause}.")
        taken |= needs
    return running


def _rows(kind: Any, given: Iterable[Any], name: str) -> list[Any]:
    try:
        return [row if type(row) is kind else kind(*row) for row in given]
    except TypeError:
        form = f"fz.{kind.__name__}({', '.join(kind._fields)})"
        raise InputError(f"{name}: expected a list of {form}.") from None


def _require_time(given: Sequence[Any], place: str) -> list[float]:
    try:
        fuzzy.require_time(points := [float(point) for point in given])
    except InputError as error:
        raise InputError(f"{place}: {error}.") from None
    except (TypeError, ValueError):
        raise InputError(f"{place}: {given!r} is not a time.") from None
    return points
