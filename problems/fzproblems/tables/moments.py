"""Dates whose meaning turns on the rest of their column, and working hours that may be a slip."""

import re
from datetime import date, datetime, time

import fzframework as fz
from fzframework import Row, Sheet
from fzproblems.tables.headings import GIVEN, Heading

_DAY_AND_MONTH = re.compile(r"\s*(?:0?[1-9]|[12]\d|3[01])\.(?:0[1-9]|1[0-2])\.?\s*")
_SPAN = re.compile(r"(\d\d?)(?::\d\d)?\s*[-–]\s*(\d\d?)(?::\d\d)?|[a-z]+", re.I)


def day_in(
    sheet: Sheet,
    row: Row,
    column: str,
    order: str | None,
    known: dict[tuple[str, str], bool],
    start: datetime | None,
    heading: Heading,
) -> date | None:
    """A cell as a date, with or without a clock time. `known` caches what columns are."""
    if start and not heading.unit and _DAY_AND_MONTH.fullmatch(text := str(row.cells[column])):
        if (key := (sheet.name, f"short {column}")) not in known:
            cells = (str(each.cells[column]) for each in sheet.rows if sheet.has(each, column))
            known[key] = all(map(_DAY_AND_MONTH.fullmatch, cells))
        if known[key] and not (heading.rank == GIVEN and "date" not in heading.notions):
            return _near(sheet, row, column, text, start, heading)
    day = sheet.date(row, column, order)
    if not isinstance(day, datetime) or day.time() != time():
        return day
    if (key := (sheet.name, column)) not in known:
        alike = ("from", "to") if column in ("from", "to") else (column,)
        days = (sheet.date(each, one, order) for each in sheet.rows for one in alike)
        known[key] = any(isinstance(each, datetime) and each.time() != time() for each in days)
    # A span that is written from midnight to midnight means just that.
    is_a_time = known[key] or (column in ("from", "to") and isinstance(row.cells[column], str))
    return day if is_a_time or column == "now" else day.date()


def _near(
    sheet: Sheet, row: Row, column: str, text: str, start: datetime, heading: Heading
) -> date:
    """A day and a month with no year: in the nine months from the start, or the three before."""
    if "date" not in heading.notions and not text.strip().endswith("."):
        said = f'--column "{sheet.header.cells[column]}={column}'
        advice = f'Give {said} date" for the one, or {said}" for the other'
        raise sheet.error(
            row, f'{column} "{text}" could be a day and a month, or a number. {advice}'
        )
    day, month = map(int, re.findall(r"\d+", text))
    months = (month - start.month + 3) % 12 - 3
    try:
        return date(start.year + (start.month - 1 + months) // 12, month, day)
    except ValueError:
        raise sheet.error(row, f'{column} "{text}" is no date') from None


def require_plain_hours(hours: str | None) -> None:
    """`9-5` would be a shift of 20 hours, and in `8-12 1-5` the second would lie in the night."""
    reached = 0
    for match in _SPAN.finditer(hours or ""):
        first, last = (int(hour or 0) for hour in match.groups())
        wraps = match[1] and 0 < last < first <= 12 and match[2][0] != "0"
        if wraps or (
            match[1] and 0 < first < reached <= 13 and last <= reached and match[1][0] != "0"
        ):
            day = f"{first + 12 * (not wraps):02}:00-{last + 12:02}:00"
            raise fz.InputError(
                f'--hours: is "{match[0]}" {day}, or {first:02}:00-{last:02}:00? Write the '
                "one you mean."
            )
        reached = last if first < last else 0
