"""The planner's tables. The package `fzproblems.tables` reads them."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any, ClassVar

import fzframework as fz
from fzframework import Sheet
from fzproblems.tables.headings import Headings
from fzproblems.tables.proposal import by_place, every_column
from fzproblems.tables.shop import Tables, read_shop
from fzproblems.tables.writing import further_sheets, operation_rows


@dataclass(frozen=True)
class Table:
    """A planner's CSV, TSV or xlsx: tables of operations, jobs, machines, downtime and more."""

    extensions: ClassVar = (".csv", ".tsv", ".xlsx")

    def recognises(self, source: fz.Source) -> bool:
        has_headings = re.match(r"\s*[^\d\s{#/].*[,;\t]", source.text[:2000])
        if has_headings and source.name.lower().endswith(self.extensions):
            return True
        return Sheet.is_in(
            source, partial(every_column, Headings(source.options.get("columns", {})))
        )

    def read(self, source: fz.Source) -> fz.Instance:
        own, *further = (_cells(file, source.options) for file in (source, *source.tables))
        return read_shop(Tables(own, further, source.stem, source.shop != "open"), source.options)

    def amend(self, instance: fz.Instance, source: fz.Source) -> fz.Instance:
        """Add the tables and options that came with a file of another format."""
        if source.shop:
            instance = instance.replace(ordered=source.shop != "open")
        further = [_cells(file, source.options) for file in source.tables]
        return read_shop(
            Tables([], further, instance.name, instance.ordered, instance), source.options
        )

    def write(self, instance: fz.Instance, extension: str) -> bytes:
        return fz.table_bytes(operation_rows(instance), extension, further_sheets(instance))


def from_table(
    table: Iterable[Any],
    *,
    name: str = "table",
    ordered: bool = True,
    columns: Mapping[str, str] | None = None,
    unit: str | None = None,
    start: str | date | None = None,
    hours: str | None = None,
    dates: str | None = None,
) -> fz.Instance:
    """An instance from a DataFrame, from dicts, or from rows with the header first.

    The last arguments are those of `fz.load`.
    """
    frame: Any = table
    if hasattr(frame, "columns"):
        filled = frame.astype(object).where(frame.notna(), None)
        rows = [list(frame.columns), *filled.itertuples(index=False)]
    elif (rows := list(table)) and isinstance(rows[0], Mapping):
        header = list(dict.fromkeys(key for row in rows for key in row))
        rows = [header, *([row.get(key) for key in header] for row in rows)]
    given = {"columns": columns, "unit": unit, "start": start, "hours": hours, "dates": dates}
    sheet = Sheet.of(name, rows, partial(every_column, Headings(columns or {})))
    return read_shop(Tables([sheet], [], name, ordered), {k: v for k, v in given.items() if v})


def _cells(source: fz.Source, options: Mapping[str, Any]) -> list[Sheet]:
    """Where no row is known as a header, the first full one is taken: it may head a matrix."""
    sheets = Sheet.every(source, partial(every_column, Headings(options.get("columns", {}))))
    if not (width := min((len(s.unused) for s in sheets if not s.header.cells), default=0)):
        return sheets
    try:
        plain = Sheet.every(
            source, lambda row: by_place(row) if _filled(row) >= max(width - 1, 2) else {}
        )
    except fz.InputError:
        return sheets
    return [own if own.header.cells else other for own, other in zip(sheets, plain, strict=True)]


def _filled(row: Iterable[Any]) -> int:
    return sum(cell not in (None, "") for cell in row)
