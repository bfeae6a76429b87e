"""What kind of table a sheet is: by its headings, its cells, and its name."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

import fzframework as fz
from fzframework import Row, Sheet
from fzproblems.tables.headings import DURATIONS
from fzproblems.tables.proposal import OTHER
from fzproblems.tables.questions import Answer, Questions
from fzproblems.tables.vocabulary import look_up, words

KINDS = ("operations", "jobs", "changeovers", "downtime", "progress", "machines", "workers")


def title_of(sheet: Sheet) -> str:
    return sheet.title or Path(sheet.name).name


def kind_given(sheet: Sheet, given: Mapping[str, str]) -> str | None:
    said = next((kind for name, kind in given.items() if is_named(sheet, name)), None)
    if said is not None:
        fz.require_one_of("kind of table", said, [*KINDS, "ignore"])
    return said


def classified(sheet: Sheet, said: str | None, questions: Questions) -> tuple[Sheet, str | None]:
    """The sheet with the columns of its kind, and that kind."""
    kind = said or _kind(sheet, questions)
    columns = sheet.header.cells
    if kind == "changeovers" and not columns.keys() & {*DURATIONS}:
        sheet = renamed(sheet, {"setup": "duration", "unit of setup": "unit"})
    if kind == "downtime" and not {"from", "to"} <= columns.keys():
        sheet = renamed(sheet, {"start": "from", "end": "to"})
    needed = {
        "jobs": "job",
        "progress": "job",
        "changeovers": "to",
        "downtime": "from",
        "operations": "machine",
    }
    if said in needed and needed[said] not in sheet.header.cells and not _is_wide(sheet):
        raise sheet.error(sheet.header, f"a table of {said} needs a column {needed[said]}")
    return sheet, kind


def is_named(sheet: Sheet, name: str) -> bool:
    return name in (sheet.name, title_of(sheet), Path(title_of(sheet)).stem)


def renamed(sheet: Sheet, names: Mapping[str, str]) -> Sheet:
    header, *rows = (
        Row(row.number, {names.get(key, key): cell for key, cell in row.cells.items()})
        for row in (sheet.header, *sheet.rows)
    )
    return replace(sheet, header=header, rows=rows)


def _is_wide(sheet: Sheet) -> bool:
    return any(column.startswith(("steps:", "machine:")) for column in sheet.header.cells)


def _kind(sheet: Sheet, questions: Questions) -> str | None:
    columns = set(sheet.header.cells)
    has_duration, has_step = (
        bool(columns & set(DURATIONS)),
        bool(columns & {"step", "seq", "machine"}),
    )
    if columns & {"job", "part"} and (_is_wide(sheet) or ("machine" in columns and has_duration)):
        return "operations"
    if "job" in columns and has_step and columns & {"status", "done"}:
        return "progress"
    if "job" in columns and has_step and {"start", "end"} <= columns:
        return "progress" if _says(sheet, "progress") else None
    if "job" in columns:
        of_a_job = columns & {"release", "due", "latest", "weight", "quantity", "part", "status"}
        return "jobs" if of_a_job and "machine" not in columns and not has_step else None
    if {"from", "to"} <= columns:
        is_dated = bool(sheet.rows and sheet.date(sheet.rows[0], "to", _any_order(sheet)))
        if (has_duration or "setup" in columns) and not is_dated:
            return "changeovers"
        return _time_off(sheet, questions, is_dated)
    return "downtime" if {"start", "end"} <= columns and _says(sheet, "downtime") else None


def _any_order(sheet: Sheet) -> str:
    try:
        sheet.date(sheet.rows[0], "to", "dmy")
    except fz.InputError:
        return "mdy"
    return "dmy"


def _time_off(sheet: Sheet, questions: Questions, is_dated: bool) -> str:
    """Spans of time are downtime, unless something says that they are not."""
    answers = [Answer("table", title_of(sheet), kind) for kind in ("downtime", "ignore")]
    if _says(sheet, "availability"):
        doubt = "it seems to say when machines work, and not when they are off"
        questions.about(
            sheet, f"{doubt}. For that, give --hours, or a table of machines with hours", answers
        )
    elif not (is_dated or _says(sheet, "downtime")):
        for text in sheet.unused:
            cells = [str(row.cells[OTHER + text]).strip() for row in sheet.rows]
            if (
                cells
                and all(cell[:1].isdigit() for cell in cells)
                and look_up("notions", text) not in ("aside", "id", "no")
            ):
                doubt = "could be the time of a changeover. Without it, the table is of downtime"
                questions.about(
                    sheet,
                    f'the column "{text}" {doubt}',
                    [Answer("column", text, "duration"), answers[0]],
                )
    return "downtime"


def _says(sheet: Sheet, what: str) -> bool:
    """In its name, in a heading, or in a column of statuses or with no meaning."""
    name = words(sheet.title or Path(sheet.name).stem)
    if what == "progress":
        return (
            "progress" in name or "actual" in words(sheet.header.cells["end"]) or "actuals" in name
        )
    keys = ["status", *(OTHER + text for text in sheet.unused)]
    cells = {str(row.cells.get(key)) for row in sheet.rows[:200] for key in keys}
    headings = [
        word for text in (*sheet.header.cells.values(), *sheet.unused) for word in words(text)
    ]
    found = {look_up("spans", text) for text in (*cells, *headings)}
    named = {look_up("spans", word) for word in name}
    return what in found or (what in named and (what == "downtime" or "downtime" not in named))
