"""A column that is not understood is passed over only if it cannot change the shop."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

import fzframework as fz
from fzframework import Sheet
from fzproblems.tables.cells import name_in
from fzproblems.tables.headings import DURATIONS, GIVEN, Heading
from fzproblems.tables.names import by_number, pieces_of
from fzproblems.tables.proposal import OTHER
from fzproblems.tables.reading import Reading
from fzproblems.tables.statuses import state_of
from fzproblems.tables.steps import rows_by_job
from fzproblems.tables.vocabulary import is_nothing, look_up

Doubt = tuple[str, str] | None
"""What a column seems to do, and the meaning that it would then have."""

_HARMLESS = {
    "aside",
    "rate",
    "sales",
    "name",
    "date",
    "time",
    "quantity",
    "actual",
    "alternative",
    "worker",
    "family",
}
_SUSPECT = {"route", "line", "after"}


def check_other_columns(
    reading: Reading,
    sheet: Sheet,
    jobs: Sequence[str],
    steps: Sequence[str],
    orders: dict[str, list[str]],
) -> None:
    """Of a table of operations, with each row's job and step."""
    table = _Table(sheet, jobs, steps, orders)
    checks: list[Callable[[list[str]], Doubt]] = [
        *(table.statuses, table.units, table.names, table.between),
        *(table.orders_otherwise, table.tells_apart),
    ]
    for text in sheet.unused:
        heading = reading.heading(text)
        if heading.rank == GIVEN or _is_harmless(heading):
            continue
        cells = [_text(row.cells.get(OTHER + text)) for row in sheet.rows]
        is_a_row_number = (
            heading.notions <= {"id", "no", "seq"}
            and table.has_step
            and len({*cells}) == len(cells)
        )
        doubts = (check(cells) for check in checks) if any(cells) else ()
        if (doubt := next(filter(None, doubts), None)) and not (
            is_a_row_number and cells == by_number(cells)
        ):
            reading.questions.about_column(sheet, text, *doubt, "ignore")


def check_statuses(reading: Reading, sheet: Sheet) -> None:
    """Of a table of jobs."""
    for text in sheet.unused:
        cells = [_text(row.cells.get(OTHER + text)) for row in sheet.rows]
        is_open = reading.heading(text).rank != GIVEN and not _is_harmless(reading.heading(text))
        if is_open and (doubt := _Table.statuses(cells)):
            reading.questions.about_column(sheet, text, *doubt, "ignore")


def _is_harmless(heading: Heading) -> bool:
    """Notes, customers and costs; and what lost to another column of its kind."""
    if heading.meaning in ("job", "seq", "step", "part") and "name" not in heading.notions:
        return False
    if heading.notions & _SUSPECT and not heading.notions & {"aside", "name"}:
        return False
    return bool(heading.meaning or heading.unit or heading.notions & _HARMLESS)


def _text(cell: object) -> str:
    text = f"{cell:.15g}" if isinstance(cell, float) else str("" if cell is None else cell).strip()
    return "" if is_nothing(text) else text


class _Table:
    def __init__(
        self, sheet: Sheet, jobs: Sequence[str], steps: Sequence[str], orders: dict[str, list[str]]
    ) -> None:
        self.sheet, self.jobs, self.steps, self.orders = sheet, jobs, steps, orders
        self.has_step = bool(sheet.header.cells.keys() & {"step", "seq"})

    @staticmethod
    def statuses(cells: list[str]) -> Doubt:
        found = {cell: look_up("words", cell) and state_of(cell) for cell in set(cells) if cell}
        ended = [cell for cell, state in found.items() if state in ("done", "cancelled")]
        is_mostly = 2 * sum(map(bool, found.values())) >= len(found)
        return (
            (f'holds words of status, such as "{ended[0]}"', "status")
            if ended and is_mostly
            else None
        )

    def units(self, cells: list[str]) -> Doubt:
        values = set(cells) - {""}
        are_units = all(look_up("units", cell) for cell in values) and not values <= {
            "m",
            "M",
            "S",
            "D",
            "H",
        }
        return ("holds units of time", "unit") if are_units else None

    def names(self, cells: list[str]) -> Doubt:
        """Of other jobs, steps or machines than the row's own."""
        rows = [(at, pieces_of(cell)) for at, cell in enumerate(cells) if cell and cell != "0"]
        machines = [name_in(self.sheet, row, "machine") or "" for row in self.sheet.rows]
        every_machine = {piece for cell in set(machines) for piece in pieces_of(cell)}
        every_job = {*self.orders, *(name.rpartition(" / ")[2] for name in self.orders)}
        owners = defaultdict[str, set[str]](set)
        for job, step in zip(self.jobs, self.steps, strict=True):
            owners[step].add(job)

        def is_work(at: int, name: str) -> bool:
            own = self.jobs[at]
            job = name if name in every_job else name.rpartition(":")[0]
            is_a_step = len(owners.get(name, ())) == 1 and own not in owners[name]
            return (job in every_job and job not in (own, *own.split(" / "))) or is_a_step

        def is_machine(at: int, name: str) -> bool:
            return name in every_machine and name != machines[at]

        for fits, what, meaning in (
            (is_work, "other jobs or steps", "after"),
            (is_machine, "other machines", "alternative"),
        ):
            found = [any(fits(at, name) for name in names) for at, names in rows]
            are_numbers = all(name.isdecimal() for _, names in rows for name in names)
            if found and (all(found) if are_numbers else any(found)):
                row = self.sheet.rows[rows[found.index(True)][0]]
                return f"holds names of {what}, as in row {row.number}", meaning
        return None

    def between(self, cells: list[str]) -> Doubt:
        sheet = self.sheet
        if sheet.header.cells.keys() & {*DURATIONS} != {"min", "max"} or not all(cells):
            return None
        try:
            ranges = [[sheet.number(row, key) or 0 for key in ("min", "max")] for row in sheet.rows]
            values = [float(cell.replace(",", ".")) for cell in cells]
        except (fz.InputError, ValueError):
            return None
        is_between = all(
            low <= value <= high for value, (low, high) in zip(values, ranges, strict=True)
        )
        return (
            ("lies between the shortest and the longest time in every row", "likely")
            if is_between
            else None
        )

    def orders_otherwise(self, cells: list[str]) -> Doubt:
        """As step numbers, it would order or group a job's rows in another way."""
        by_job = rows_by_job(self.jobs).values()
        ranked = [by_number(list({cells[at] for at in own})) for own in by_job]
        is_whole = all(re.fullmatch(r"\D*\d+", cell) for cell in cells)
        if not is_whole or None in ranked:
            return None if self.has_step else self._repeats_a_name(cells)
        is_steady = all(len(own or ()) == 1 for own in ranked)
        if is_steady and (self.has_step or not all(cell in ("0", "1", "10") for cell in cells)):
            return None
        is_numbered = self.has_step and (
            "seq" in self.sheet.header.cells or all(map(by_number, self.orders.values()))
        )
        if is_numbered and not all(map(_counts_evenly, ranked)):
            return None
        for own, order in zip(by_job, ranked, strict=True):
            theirs = [(order or []).index(cells[at]) for at in own]
            ours = [self.orders[self.jobs[at]].index(self.steps[at]) for at in own]
            if theirs != ours:
                if is_numbered and len({*zip(ours, theirs, strict=True)}) > len({*ours}):
                    return None  # It tells rows apart.
                if is_numbered and len({*theirs}) < len({*ours}):
                    continue
                return (
                    f'could number the steps, which would change job "{self.jobs[own[0]]}"',
                    "seq",
                )
        return None

    def _repeats_a_name(self, cells: list[str]) -> Doubt:
        by_job = rows_by_job(self.jobs).values()
        pairs = [(one, other) for own in by_job for one, other in pairwise(own)]
        same = [pair for pair in pairs if cells[pair[0]] == cells[pair[1]]]
        if (
            not all(cells)
            or not 0 < len(same) < len(pairs)
            or all(re.fullmatch(r"[\d.,]+", cell) for cell in cells)
        ):
            return None
        return f"could name the steps, which would make {self._rows(*same[0])} alternatives", "step"

    def tells_apart(self, cells: list[str]) -> Doubt:
        first: dict[tuple[str, str], int] = {}
        if any(re.fullmatch(r"\d+[.,]\d+", cell) for cell in cells):
            return None
        for at, step in enumerate(zip(self.jobs, self.steps, strict=True)):
            other = first.setdefault(step, at)
            if cells[at] != cells[other] and all(cells):
                doubt = (
                    f"tells apart {self._rows(other, at)}, which would be alternatives for one step"
                )
                return f"{doubt}. Alternative routes are not supported: keep one", "part"
        return None

    def _rows(self, one: int, other: int) -> str:
        return f"rows {self.sheet.rows[one].number} and {self.sheet.rows[other].number}"


def _counts_evenly(names: list[str] | None) -> bool:
    """As 1, 2, 3 or 10, 20, 30 do."""
    numbers = [int(re.sub(r"\D", "", name)) for name in names or ()]
    return any(
        numbers == [*range(first, first + step * len(numbers), step)]
        for first, step in ((0, 1), (1, 1), (10, 10))
    )
