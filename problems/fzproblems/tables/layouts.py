"""Bringing the ways that people lay a table out to one: a full row for each fact."""

import re
from dataclasses import replace
from itertools import pairwise

from fzframework import Row, Sheet
from fzproblems.tables.proposal import OTHER
from fzproblems.tables.vocabulary import is_nothing, look_up, words

_NAMES = ("job", "part", "step", "seq", "machine", "from", "to")
_OPTION = re.compile(r"\s*([^():;|]+?)\s*(?:\(([^()]+)\)|:\s*([\d.]+))\s*(?:[,;/|]|or\b|$)")
_DITTO = re.compile(r"[-\s]*(?:[\"〃“”„″]+|'')[-\s]*")


def tidied(sheet: Sheet) -> Sheet:
    """Without repeated headers and rows of totals, and with a row of units in the header."""
    headings, rows = dict(sheet.header.cells), []
    keys = [column for column in _NAMES if column in headings]
    for row in sheet.rows:
        if all(sheet.has(row, column) for column in keys):
            is_header = all(row.cells[key] == text for key, text in sheet.header.cells.items())
            rows += [] if is_header else [row]
            continue
        filled = {
            key: row.cells[key] for key in headings if sheet.has(row, key) and row.cells[key] != "-"
        }
        names = [filled[key] for key in keys if key in filled and key not in ("step", "seq")]
        units = {key: cell for key, cell in filled.items() if look_up("units", cell)}
        if not rows and not names and units.keys() == filled.keys() - {"quantity", "weight"}:
            headings |= {
                key: f"{headings[key]} ({' '.join(words(unit))})" for key, unit in filled.items()
            }
        elif not _is_a_total(
            row, names, bool(rows) and row is sheet.rows[-1] and not filled.keys() & keys
        ):
            rows.append(row)
    return replace(sheet, header=Row(sheet.header.number, headings), rows=rows)


def _is_a_total(row: Row, names: list[object], is_last: bool) -> bool:
    labels = names or [
        cell for key, cell in row.cells.items() if key.startswith(OTHER) or key == "step"
    ]
    says_so = any(look_up("words", word) == "total" for label in labels for word in words(label))
    return len(names) < 2 and (says_so or (is_last and not names))


def filled_down(sheet: Sheet) -> Sheet:
    """Repeat what a ditto mark stands for, and a name that stands only on its first row.

    Elsewhere an empty cell is a slip.
    """
    for column in sheet.header.cells:
        cells = {row.cells[column] for row in sheet.rows if type(row.cells[column]) is str}
        marks = {
            cell
            for cell in cells
            if _DITTO.fullmatch(cell) or (len(cell) < 7 and look_up("words", cell) == "ditto")
        }
        for above, row in pairwise(sheet.rows if marks else ()):
            if row.cells[column] in marks:
                row.cells[column] = above.cells[column]
    for column in (column for column in ("job", "part") if column in sheet.header.cells):
        names = [row.cells[column] if sheet.has(row, column) else None for row in sheet.rows]
        if None in names and not any(one and one == other for one, other in pairwise(names)):
            for above, row in pairwise(sheet.rows):
                is_new_job = column == "part" and above.cells.get("job") != row.cells.get("job")
                if not (sheet.has(row, column) or is_new_job):
                    row.cells[column] = above.cells[column]
    return sheet


def lengthened(sheet: Sheet) -> Sheet:
    """From a row with several steps or alternatives, to a row for each."""
    return _from_numbered_columns(_from_cells_of_steps(sheet))


def _from_cells_of_steps(sheet: Sheet) -> Sheet:
    """A column a step, with cells such as `M1(3,4,5)`."""
    if not (steps := [column for column in sheet.header.cells if column.startswith("steps:")]):
        return sheet
    rows = []
    for row in sheet.rows:
        shared = {column: cell for column, cell in row.cells.items() if column not in steps}
        for step in (step for step in steps if sheet.has(row, step)):
            text, heading = sheet.text(row, step), sheet.header.cells[step]
            if _OPTION.sub("", text).strip("-– "):
                raise sheet.error(row, f'{heading} must be like M1(3,4,5), not "{text[:40]}"')
            for machine, points, crisp in _OPTION.findall(text):
                cells = {"step": heading, "machine": machine, "duration": crisp or f"({points})"}
                rows.append(Row(row.number, shared | cells))
    headings = {column: text for column, text in sheet.header.cells.items() if column not in steps}
    named = ", ".join(sheet.header.cells[step] for step in steps)
    headings |= dict.fromkeys(("step", "machine", "duration"), named)
    return replace(sheet, header=Row(sheet.header.number, headings), rows=rows)


def _from_numbered_columns(sheet: Sheet) -> Sheet:
    """`Machine 1, Time 1, Machine 2`: steps, or alternatives if a column names the step."""
    columns = sheet.header.cells
    numbers = [column.partition(":")[2] for column in columns if column.startswith("machine:")]
    if not numbers:
        return sheet

    def own(row: Row, number: str) -> dict[str, object]:
        pairs = ((key.rpartition(":"), cell) for key, cell in row.cells.items() if key in columns)
        numbered = {key[0]: cell for key, cell in pairs if key[0] and key[2] == number}
        shared = {
            k: c
            for k, c in row.cells.items()
            if k not in columns or k.rpartition(":")[2] not in numbers
        }
        return shared | ({} if columns.keys() & {"step", "seq"} else {"seq": number}) | numbered

    header, rows = own(sheet.header, numbers[0]), []
    for number in numbers:
        found = {
            key: re.sub(r"\d", "", str(text)) for key, text in own(sheet.header, number).items()
        }
        if {k: words(t) for k, t in found.items()} != {
            k: words(re.sub(r"\d", "", str(t))) for k, t in header.items()
        }:
            raise sheet.error(
                sheet.header,
                f"the columns numbered {number} are not headed like those numbered {numbers[0]}",
            )
    for row in sheet.rows:
        for number in numbers:
            cells = own(row, number)
            if not all(
                is_nothing(str(row.cells[key] or ""))
                for key in columns
                if key.endswith(f":{number}")
            ):
                rows.append(Row(row.number, cells))
    return replace(sheet, header=Row(sheet.header.number, header), rows=rows)


def from_matrix(raw: Sheet) -> Sheet | None:
    """Changeovers with a row for each family before, and a column for each after."""
    corner, *keys = raw.header.cells or [""]
    keys = [key for key in keys if raw.has(raw.header, key)]
    if not keys or not raw.rows or not all(raw.has(row, corner) for row in raw.rows):
        return None
    names = {raw.text(raw.header, key) for key in keys}
    if 2 * len(names & {raw.text(row, corner) for row in raw.rows}) <= len(names):
        return None
    rows = [
        Row(
            row.number,
            {"from": row.cells[corner], "to": raw.header.cells[key], "duration": row.cells[key]},
        )
        for row in raw.rows
        for key in keys
        if raw.has(row, key)
        and not is_nothing(str(row.cells[key]))
        and str(row.cells[key]) not in "xX"
    ]
    stated = [
        word
        for word in words(f"{raw.header.cells[corner]} {raw.title}")
        if len(word) > 2 or word == "h"
    ]
    unit = next((unit for word in stated if (unit := look_up("units", word))), None)
    header = {
        "from": "the rows",
        "to": "the columns",
        "duration": f"the cells ({unit})" if unit else "the cells",
    }
    return replace(raw, header=Row(raw.header.number, header), rows=rows, unused=())
