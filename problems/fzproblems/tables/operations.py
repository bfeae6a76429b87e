"""The table of operations: a row for each step, and each machine that can do it."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

import fzframework as fz
from fzframework import Row, Sheet
from fzproblems.tables.assemblies import Assemblies
from fzproblems.tables.cells import duration, duration_columns, name_in
from fzproblems.tables.data import read_data
from fzproblems.tables.headings import words
from fzproblems.tables.jobs import JobValues, for_each_order
from fzproblems.tables.names import by_number, in_order, job_names, machine_lists, worker_lists
from fzproblems.tables.reading import Reading


@dataclass
class _Step:
    sheet: Sheet
    options: dict[fz.Option, tuple[Row, list[float]]] = field(default_factory=dict)

    @property
    def row(self) -> Row:
        return next(iter(self.options.values()))[0]

    def agreed(self, column: str, read: Callable[[Sheet, Row, str], Any]) -> Any:
        """What its rows say, on any of them."""
        rows = [row for row, _ in self.options.values()] if column in self.row.cells else []
        given = [
            (row, value) for row in rows if (value := read(self.sheet, row, column)) is not None
        ]
        for row in (row for row, value in given if value != given[0][1]):
            other = f"that of the same step in row {given[0][0].number}"
            raise self.sheet.error(row, f"{column} differs from {other}")
        return given[0][1] if given else None


def read_operations(
    reading: Reading, sheets: list[Sheet], job_tables: list[Sheet], name: str, ordered: bool
) -> fz.Instance:
    values, jobs = JobValues(reading), defaultdict[str, dict[str, _Step]](dict)
    sheets = [for_each_order(reading, _with_modes(sheet), job_tables) for sheet in sheets]
    steps = [_step_names(reading, sheet) for sheet in sheets]
    owners = [job_names(reading, *pair) for pair in zip(sheets, steps, strict=True)]
    for table in job_tables:
        values.note_table(table, list(dict.fromkeys(job for own in owners for job in own)))
    for sheet, own_jobs, own_steps in zip(sheets, owners, steps, strict=True):
        values.note(sheet, own_jobs)
        _add_options(reading, sheet, zip(own_jobs, own_steps, strict=True), values, jobs)

    machines = list(
        {m: 0 for sheet in sheets for own in machine_lists(reading, sheet) for m in own}
    )
    workers = list({w: 0 for sheet in sheets for own in worker_lists(sheet) for w in own if w})
    builder = fz.ShopBuilder(
        name, ordered, by_number(machines) or machines, by_number(workers) or workers
    )
    names = {job: _sequence(reading, job, found, ordered) for job, found in jobs.items()}
    assemblies, listed = Assemblies(names, ordered), list[_Step]()
    for job, found in jobs.items():
        built = builder.job(job)
        for title, step in ((title, found[title]) for title in names[job]):
            stating = (row for row, _ in step.options.values() if step.sheet.has(row, "after"))
            row = next(stating) if step.agreed("after", name_in) else None
            built.step(
                {option: time for option, (_, time) in step.options.items()},
                title,
                family=step.agreed("family", name_in),
                wait=step.agreed("wait", reading.crisp) or 0,
                after=list(assemblies.read(step.sheet, row, job, title)) if row else [],
                not_before=max(step.agreed("not_before", reading.moment) or 0, 0),
            )
            listed.append(step)
    try:
        instance = values.put_into(builder.build())
    except fz.InputError as error:
        for step in (listed[operation] for operation in getattr(error, "operations", ())):
            for row in (row for row, _ in step.options.values() if step.sheet.has(row, "after")):
                raise step.sheet.error(row, str(error).removeprefix(f"{name}: ")[:-1]) from None
        raise
    rows = [row for step in listed for row, _ in step.options.values()]
    data = read_data(sheets[0], instance, rows)
    reading.use(sheets[0], *(column for column in sheets[0].header.cells if ":" in column))
    return instance.replace(data=data) if data else instance


def _step_names(reading: Reading, sheet: Sheet) -> list[str | None]:
    column = next((column for column in ("step", "seq") if column in sheet.header.cells), None)
    reading.use(sheet, column or "", "machine", "family", "wait", "setup")
    reading.use(sheet, "worker", "mode", "after", "not_before")
    return [column and sheet.text(row, column) for row in sheet.rows]


def _add_options(
    reading: Reading, sheet: Sheet, names: Any, values: JobValues, jobs: dict[str, dict[str, _Step]]
) -> None:
    points, quantities = duration_columns(reading, sheet), dict[str, float | None]()
    per_piece = any(reading.heading(sheet.header.cells[column]).per_piece for column in points)
    for row, (job, step), machines, workers in zip(
        sheet.rows, names, machine_lists(reading, sheet), worker_lists(sheet), strict=True
    ):
        step = step or str(len(jobs[job]) + 1)
        place = f'job "{job}", step {step}'
        time = duration(reading, sheet, row, points, place)
        if per_piece:
            given = (
                reading.amount(sheet, row, "quantity"),
                quantities.get(job),
                values.quantity(job),
            )
            if (quantity := next((one for one in given if one is not None), None)) is None:
                raise sheet.error(row, f"the time is per piece, but {place} has no quantity")
            time, quantities[job] = [round(point * quantity, 9) for point in time], quantity
            reading.use(sheet, "quantity")
        if sheet.has(row, "setup"):
            setup = reading.span(sheet, row, "setup")
            kind = 4 if {len(time), len(setup)} == {2, 3} else max(len(time), len(setup))
            time = fz.narrow(fz.widen(time) + fz.widen(setup), kind).round(9).tolist()
        options = jobs[job].setdefault(step, _Step(sheet)).options
        for way in map(fz.Option._make, product(machines, workers, [name_in(sheet, row, "mode")])):
            if way in options:
                how = f' with "{way.worker}"' * bool(way.worker) + f' as "{way.mode}"' * bool(
                    way.mode
                )
                other = options[way][0].number
                raise sheet.error(row, f'{place} is on "{way.machine}"{how} in row {other} too')
            options[way] = row, time


def _sequence(reading: Reading, job: str, steps: dict[str, _Step], ordered: bool) -> list[str]:
    """A column `seq` gives the order where it tells the steps apart."""
    sheet = next(iter(steps.values())).sheet
    if {"step", "seq"} <= sheet.header.cells.keys():
        by_seq = {name_in(sheet, step.row, "seq") or "": name for name, step in steps.items()}
        if "" not in by_seq and len(by_seq) == len(steps):
            reading.use(sheet, "seq")
            rows = {seq: steps[name].row for seq, name in by_seq.items()}
            return [by_seq[seq] for seq in in_order(sheet, job, rows, ordered)]
    return in_order(sheet, job, {name: step.row for name, step in steps.items()}, ordered)


def _with_modes(sheet: Sheet) -> Sheet:
    """Beside min and max, a column `mode` is the likely time, unless it holds words."""
    if words(sheet.header.cells.get("likely")) != ["mode"]:
        return sheet
    if any(re.match(r"\s*[\d.,]", str(row.cells["likely"])) for row in sheet.rows):
        return sheet
    rows = [
        Row(
            row.number,
            {"mode" if key == "likely" else key: cell for key, cell in row.cells.items()},
        )
        for row in (sheet.header, *sheet.rows)
    ]
    return replace(sheet, header=rows[0], rows=rows[1:])
