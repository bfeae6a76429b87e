"""Replanning: what is left of a shop, given its table of progress and the time now."""

from itertools import compress
from typing import NamedTuple

import numpy as np

import fzframework as fz
from fzframework import Row, Sheet
from fzproblems.tables.cells import known, name_in
from fzproblems.tables.headings import look_up
from fzproblems.tables.reading import Reading


class _Begun(NamedTuple):
    sheet: Sheet
    row: Row
    option: int | None
    is_running: bool


def what_is_left(reading: Reading, instance: fz.Instance, sheets: list[Sheet]) -> fz.Instance:
    """Finished work is left out, running work keeps its machine, and nothing starts before now."""
    if "now" not in reading.options:
        for sheet in sheets:
            raise fz.InputError(f"{sheet.name}: a table of progress needs --now.")
        return instance
    now, begun = reading.calendar.now, _read(reading, instance, sheets)
    release, duration = np.maximum(instance.release, now), instance.duration.copy()
    owners, kept = instance.owners("operation"), np.ones(len(duration), bool)
    held = instance.not_before.copy()
    for operation, (sheet, row, _, is_running) in begun.items():
        job, kept[instance.options(operation)] = instance.job[operation], False
        if not is_running and (end := reading.moment(sheet, row, "end")) is not None:
            release[job] = max(release[job], end + instance.wait[operation])
            awaiting = instance.arcs[instance.arcs[:, 0] == operation, 1]
            held[awaiting] = np.maximum(held[awaiting], end + instance.wait[operation])
    for operation in begun:  # All that comes before it is done too.
        for earlier in _awaited(instance, operation):
            if earlier in begun and begun[earlier].is_running:
                cause = f"{instance.label(earlier)} comes before it, and is still running"
                raise begun[operation].sheet.error(begun[operation].row, cause)
            kept[instance.options(earlier)] = False
    running = {k: work for k, work in begun.items() if work.is_running}
    for operation, work in running.items():
        kept[work.option], release[instance.job[operation]], held[operation] = True, now, 0
        duration[work.option] = _remaining(reading, instance, work)
    if not kept.any():
        raise fz.InputError(f"{sheets[0].name}: all the work is done.")
    left = _only(instance.replace(release=release, not_before=held * (held > now)), kept, duration)
    families = {None, *(left.family_names or left.job_names)}
    changeovers = [
        row for row in _set_up_as_now(reading, instance, begun) if families.issuperset(row[:2])
    ]
    # A changeover need not wait for its job, so only downtime keeps it out of the past.
    past = [fz.Downtime(machine, 0, now) for machine in left.machine_names if changeovers]
    places = np.searchsorted(np.unique(owners[kept]), list(running)).tolist()
    return left.replace(
        changeovers=changeovers, downtime=[*instance.downtime, *past], running=places
    )


def _awaited(instance: fz.Instance, operation: int) -> set[int]:
    """All that must end before an operation starts."""
    found, todo = set[int](), [operation]
    while todo:
        later = todo.pop()
        earlier = instance.arcs[instance.arcs[:, 1] == later, 0].tolist() if instance.after else []
        if instance.ordered and later > instance.first_operation[instance.job[later]]:
            earlier.append(later - 1)
        todo += set(earlier) - found
        found.update(earlier)
    return found


def _read(reading: Reading, instance: fz.Instance, sheets: list[Sheet]) -> dict[int, _Begun]:
    begun: dict[int, _Begun] = {}
    busy: dict[tuple[str, str | None], Row] = {}
    jobs = {name: job for job, name in enumerate(instance.job_names)}
    for sheet in sheets:
        reading.use(sheet, "job", "step", "seq", "machine", "status", "start", "end", "remaining")
        reading.use(
            sheet, *["worker"] * bool(instance.worker_names), *["mode"] * bool(instance.mode_names)
        )
        for row in sheet.rows:
            status = look_up("words", name_in(sheet, row, "status") or "open")
            if status not in ("done", "running", "open"):
                raise sheet.error(
                    row, f'status must be done or running, not "{row.cells["status"]}"'
                )
            operation, options = _locate(sheet, row, instance, jobs)
            if operation in begun:
                other = begun[operation].row.number
                raise sheet.error(row, f"{instance.label(operation)} is in row {other} too")
            if status == "running" and len(options) > 1:
                one, other_way = map(instance.option, options[:2])
                what = next(k for k in one._fields if getattr(one, k) != getattr(other_way, k))
                raise sheet.error(row, f"{what} is empty, and this running step has a choice")
            for need in zip(("machine", "worker"), instance.option(options[0]), strict=False):
                if status == "running" and need[1] and busy.setdefault(need, row) is not row:
                    cause = f"its {need[0]} is running the work of row {busy[need].number}"
                    raise sheet.error(row, cause)
            if status != "open":
                is_sure = len(set(instance.machine[options])) == 1
                begun[operation] = _Begun(
                    sheet, row, options[0] if is_sure else None, status == "running"
                )
    return begun


def _locate(
    sheet: Sheet, row: Row, instance: fz.Instance, jobs: dict[str, int]
) -> tuple[int, list[int]]:
    """The operation of a row, and the options that it may mean."""
    order, machine = sheet.text(row, "job"), name_in(sheet, row, "machine")
    whole, step = (
        f"{order} / {name_in(sheet, row, 'part')}",
        name_in(sheet, row, "step") or name_in(sheet, row, "seq"),
    )
    job = jobs[whole if whole in jobs else known(sheet, row, "job", order, jobs)]
    step = step and (step if step in instance.step_names else step.removesuffix(".0"))
    crew = {"worker": instance.worker_names, "mode": instance.mode_names}
    way = [machine, *(name_in(sheet, row, key) if names else None for key, names in crew.items())]
    found = {
        operation: options
        for operation in range(*instance.first_operation[job : job + 2])
        if step in (None, instance.step_names[operation])
        and (
            options := [
                k
                for k in instance.options(operation)
                if all(
                    said in (None, own) for said, own in zip(way, instance.option(k), strict=True)
                )
            ]
        )
    }
    if len(found) != 1:
        which = f"{'several steps' if found else 'no step'} {step or ''}".strip()
        raise sheet.error(
            row,
            f'job "{order}" has {which}'
            + "".join(
                f' {word} "{name}"'
                for word, name in zip(("on", "with", "as"), way, strict=True)
                if name
            ),
        )
    return found.popitem()


def _remaining(reading: Reading, instance: fz.Instance, work: _Begun) -> fz.Times:
    sheet, row, now = work.sheet, work.row, reading.calendar.now
    if points := reading.span(sheet, row, "remaining"):
        return fz.widen(points)
    if (start := reading.moment(sheet, row, "start")) is None or start > now:
        raise sheet.error(row, "running work needs its start, before now, or what is remaining")
    machine, worker, _ = instance.option(work.option or 0)
    stops = [stop[1:] for stop in instance.downtime if stop.machine == machine]
    stops += [stop[1:] for stop in instance.worker_downtime if stop.machine == worker]
    paused, counted = 0.0, start
    for begins, ends in sorted(stops):
        paused += max(min(ends, now) - max(begins, counted), 0)
        counted = max(counted, ends)
    return np.asarray(
        np.maximum(instance.duration[work.option] - (now - start - paused), 0).round(9)
    )


def _set_up_as_now(
    reading: Reading, instance: fz.Instance, begun: dict[int, _Begun]
) -> list[fz.Changeover]:
    """A machine that has worked changes over from its last family: by `end`, or else by row."""
    done = [(k, work) for k, work in begun.items() if work.option is not None]
    done.sort(key=lambda pair: reading.moment(pair[1].sheet, pair[1].row, "end") or 0)
    last = {
        instance.machine_names[instance.machine[work.option]]: instance.family(k)
        for k, work in done
    }
    rows = {(*row[:2], row.machine): row.duration for row in instance.changeovers}
    for after in {row.to_family for row in instance.changeovers}:
        for machine, before in last.items():
            anywhere = rows.get((before, after, None), 0)
            rows[None, after, machine] = rows.get((before, after, machine), anywhere)
    return [
        fz.Changeover(before, after, time, machine)
        for (before, after, machine), time in rows.items()
    ]


def _only(instance: fz.Instance, kept: np.ndarray, duration: fz.Times) -> fz.Instance:
    """The shop with only some of its options, and with no changeovers or downtime."""
    operations, options = np.unique(instance.owners("operation")[kept], return_counts=True)
    jobs, steps = np.unique(instance.job[operations], return_counts=True)
    rows = {
        "job": jobs,
        "machine": np.arange(instance.n_machines),
        "operation": operations,
        "option": kept,
    }
    places = {operation: place for place, operation in enumerate(operations.tolist())}
    owners, firsts = np.searchsorted(jobs, instance.job), np.append(0, steps.cumsum())
    fits = (
        kind
        for kind in (instance.points, 3, 4)
        if np.array_equal(fz.widen(fz.narrow(duration, kind)), duration)
    )
    return fz.Instance(
        name=instance.name,
        first_operation=firsts,
        first_option=np.append(0, options.cumsum()),
        machine=instance.machine[kept],
        duration=duration[kept],
        points=next(fits),
        ordered=instance.ordered,
        release=instance.release[jobs],
        due=instance.due[jobs],
        weight=instance.weight[jobs],
        job_names=tuple(instance.job_names[job] for job in jobs),
        step_names=tuple(instance.step_names[operation] for operation in operations),
        machine_names=instance.machine_names,
        data={
            name: fz.Data(data.by, data.values[rows[data.by]])
            for name, data in instance.data.items()
        },
        family_names=tuple(map(instance.family, operations)),
        wait=instance.wait[operations],
        not_before=instance.not_before[operations],
        worker=instance.worker[kept],
        worker_names=instance.worker_names,
        worker_downtime=instance.worker_downtime,
        mode_names=tuple(compress(instance.mode_names, kept)),
        after=[
            (places[later], owners[earlier], places[earlier] - firsts[owners[earlier]])
            for earlier, later in instance.arcs.tolist()
            if earlier in places and later in places
        ],
    )
