"""The one unit that a shop's times are converted to."""

from collections.abc import Callable, Sequence

from fzframework import Sheet
from fzproblems.tables.headings import DURATIONS, MOMENTS, SPANS, Heading, read_heading
from fzproblems.tables.times import terms_of
from fzproblems.tables.vocabulary import look_up, words

TIMES = (*SPANS, *MOMENTS)


def chosen_unit(
    sheets: Sequence[Sheet], heading: Callable[[str], Heading], default: str | None
) -> tuple[str | None, set[str]]:
    """That of the duration's heading, or else the smallest that is stated; and the columns
    in which a bare number could be in any unit."""
    headed: dict[str, str] = {}
    in_cells: dict[str, set[str | None]] = {}
    stated: set[str | None] = {default}
    for sheet in sheets:
        for column in (column for column in TIMES if column in sheet.header.cells):
            stated.add(unit := heading(sheet.header.cells[column]).unit)
            if unit and sheet is sheets[0] and column in DURATIONS:
                headed[column] = unit
            cells = {
                row.cells[column] for row in sheet.rows if type(row.cells[column]) is not float
            }
            found = {unit for cell in cells for point in terms_of(cell) or () for _, unit in point}
            in_cells.setdefault(column, set()).update(found - {None})
        for key in (key for key in sheet.header.cells if key.startswith("unit")):
            if key != "unit" or has_time_units(sheet):
                stated |= {
                    look_up("units", cell) for cell in {row.cells[key] for row in sheet.rows}
                }
    units = [u for u in ("s", "min", "h", "d") if u in stated.union(*in_cells.values())]
    own = [unit for unit in units if unit in headed.values()]
    # A bare number beside "90 min" could be in any unit.
    doubtful = {column for column, found in in_cells.items() if found - {"h"}}
    needing = set() if own else {*TIMES, "from", "to"} if len(units) > 1 else doubtful
    return next(iter(own or units), None), needing


def has_time_units(sheet: Sheet) -> bool:
    """A column of units may be that of the quantity."""
    if "unit" not in sheet.header.cells:
        return False
    cells = {row.cells["unit"]: row for row in sheet.rows if sheet.has(row, "unit")}
    others = [row for cell, row in cells.items() if not look_up("units", cell)]
    is_of_time = "time" in words(sheet.header.cells["unit"]) or any(
        look_up("units", cell) and cell != "m" for cell in cells
    )
    is_of_time &= not any(read_heading(str(cell)).per for cell in cells)
    if others and is_of_time:
        raise sheet.error(
            others[0], f'"{others[0].cells["unit"]}" is no unit of time: s, min, h or d'
        )
    return bool(cells) and not others and set(cells) != {"m"}
