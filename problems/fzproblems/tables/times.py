"""Times in cells: with a unit, as hours and minutes, or as several defining points."""

import re
import unicodedata
from datetime import time, timedelta
from functools import lru_cache
from typing import Any

from fzproblems.tables.vocabulary import look_up

_NUMBER = r"\d[\d.,]*"
_CLOCK = re.compile(r"(\d+):([0-5]\d)(?::([0-5]\d))?(?: ?h)?")
_AMOUNT = re.compile(rf"({_NUMBER}) ?([^\W\d]+)\.? ?")
_LIST = re.compile(r"(?:[(\[](.*)[)\]]|(\d.*?))(?: ?([^\W\d]+)\.?)?")

Term = tuple[Any, str | None]
"""A number, or its text, and its unit."""


def terms_of(cell: Any, clock: str = "h") -> list[list[Term]] | None:
    """For each defining point, the terms that add up to it. `None` if it may be a plain number."""
    if isinstance(cell, time):
        cell = timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, timedelta):
        # A spreadsheet takes a typed 1:30 for hours, whatever its heading says.
        seconds = round(cell.total_seconds())
        return [[(seconds / 3600, "min" if clock == "min" and seconds >= 3600 else "h")]]
    if isinstance(cell, str) and clock == "min" and cell.count(":") == 1:
        return (
            _of_text(f"0:{cell.strip():0>5}")
            if re.fullmatch(r"\s*[0-5]?\d:\d\d\s*", cell)
            else _of_text(cell.replace(":", " min ") + " s")
        )
    return _of_text(cell) if isinstance(cell, str) and not cell.isdecimal() else None


@lru_cache(maxsize=4096)
def _of_text(cell: str) -> list[list[Term]] | None:
    text = " ".join(unicodedata.normalize("NFKC", cell[:100]).split())
    if single := _of_a_point(text, None):
        return [single] if single[0][1] else None
    if not (listed := _LIST.fullmatch(text)) or (listed[3] and not look_up("units", listed[3])):
        return None
    marks = ";" if ";" in text else "," if listed[1] and "," in text else r"[-–/~]|\.\.+| to "
    unit = listed[3] and look_up("units", listed[3])
    points = [_of_a_point(piece.strip(), unit) for piece in re.split(marks, listed[1] or listed[2])]
    is_a_list = (1 if listed[1] else 2) <= len(points) <= 4
    return [point for point in points if point] if is_a_list and all(points) else None


def _of_a_point(text: str, unit: str | None) -> list[Term] | None:
    if clock := _CLOCK.fullmatch(text):
        return [(sum(int(part) / 60**k for k, part in enumerate(clock.groups("0"))), "h")]
    if re.fullmatch(_NUMBER, text) and ".." not in text:
        return [(text, unit)]
    text = re.sub(r"^(\d+ ?h ?[0-5]\d)$", r"\1 min", text)
    terms = [(number, look_up("units", word)) for number, word in _AMOUNT.findall(text)]
    return terms if terms and not _AMOUNT.sub("", text) and all(unit for _, unit in terms) else None
