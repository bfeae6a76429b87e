"""What a column's heading means. The words are in headings.toml."""

import re
import tomllib
import unicodedata
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

import fzframework as fz

DURATIONS = ("duration", "min", "likely", "likely_from", "likely_to", "max")
_BRACKETS = re.compile(r"\((.*?)\)|\[(.*?)\]")
_WIDE = re.compile(r"(?:o|op|operation|step|task)(\d+)")


class Heading(NamedTuple):
    meaning: str | None = None
    rank: int = 0
    """Of two headings with one meaning, the lower is taken."""
    unit: str | None = None
    per_piece: bool = False
    remark: str = ""
    """What stood in brackets, and was not understood."""


def words(text: Any) -> list[str]:
    """Without case, accents and punctuation. A slash is the word "per"."""
    letters = unicodedata.normalize("NFKD", str(text or "")[:200].casefold().replace("/", " per "))
    return re.findall(r"[^\W_]+", "".join(c for c in letters if not unicodedata.combining(c)))


@cache
def _vocabulary() -> dict[str, dict[str, tuple[str, int]]]:
    """For columns, units and other words: the meaning and the rank of each spelling."""
    listed = tomllib.loads(files(__package__).joinpath("headings.toml").read_text("utf-8"))
    return {
        section: {
            "".join(words(spelling)): (meaning, rank)
            for meaning, lists in entries.items()
            for rank, spellings in enumerate(
                [[meaning], *(lists if section == "columns" else [lists])]
            )
            for spelling in spellings
        }
        for section, entries in listed.items()
    }


def look_up(section: str, text: Any) -> str | None:
    return _vocabulary()[section].get("".join(words(text)), (None,))[0]


def meanings() -> list[str]:
    return sorted({meaning for meaning, _ in _vocabulary()["columns"].values()})


@lru_cache(maxsize=4096)
def _read(text: str) -> Heading:
    text = unicodedata.normalize("NFKC", text)
    inside = [word for pair in _BRACKETS.findall(text) for word in words(" ".join(pair))]
    (inside, per_piece), outside = _without_per_piece(inside), words(_BRACKETS.sub(" ", text))
    inside = inside[1:] if inside[:1] == ["in"] else inside
    unit = look_up("units", "".join(inside))
    remark = "" if unit else " ".join(inside)
    if _meaning("".join(outside)) == ("duration", 0) and (
        point := _meaning("likely" if remark == "mode" else remark.replace(" ", ""))
    ):
        return Heading(*point, None, per_piece) if point[0] in DURATIONS else Heading("duration")
    for core, own_unit, each in _readings(outside):
        if found := _meaning(core):
            is_exact = core == "".join(outside)
            return Heading(
                found[0], found[1] + 3 * (not is_exact), unit or own_unit, per_piece or each, remark
            )
    return Heading(unit=unit, per_piece=per_piece)


def _readings(phrase: list[str]) -> Iterator[tuple[str, str | None, bool]]:
    """The phrase whole, and then without a last "per piece" or unit."""
    yield "".join(phrase), None, False
    if look_up("words", "".join(phrase)) == "per_piece":
        yield "time", None, True
    phrase, each = _without_per_piece(phrase)
    yield "".join(phrase), None, each
    if (
        phrase
        and (unit := look_up("units", phrase[-1]))
        and (len(phrase) > 1 or len(phrase[0]) > 4)
    ):
        yield "".join(word for word in phrase[:-1] if word != "in") or "time", unit, each


def _without_per_piece(phrase: list[str]) -> tuple[list[str], bool]:
    if [look_up("words", word) for word in phrase[-2:]] == ["per", "piece"]:
        return phrase[:-2], True
    return (phrase[:-1], True) if phrase[-1:] == ["each"] else (phrase, False)


def _meaning(core: str) -> tuple[str, int] | None:
    """A defining point may have the word "time" or "duration" before or after it."""
    columns = _vocabulary()["columns"]
    point = columns.get(re.sub("^(time|duration)|(time|duration)$", "", core, count=1))
    point = ("likely", 1) if point == ("mode", 0) else point
    timed = (point[0], max(point[1], 1)) if point and point[0] in DURATIONS[1:] else None
    return columns.get(core) or timed


class Headings:
    """Finds the columns of a header, with the meanings that the user gave some headings."""

    def __init__(self, given: Mapping[str, str]) -> None:
        self.given, self.unmatched = {"".join(words(k)): v for k, v in given.items()}, set(given)
        for meaning in given.values():
            if (
                meaning != "ignore"
                and not meaning.startswith("data:")
                and not _read(meaning).meaning
            ):
                fz.require_one_of("meaning of a column", meaning, [*meanings(), "ignore"])

    def of(self, text: Any) -> Heading:
        own, text = _read(str(text)[:200]), str(text)
        keys = ("".join(words(form)) for form in (text, _BRACKETS.sub("", text)))
        key = next((key for key in keys if key in self.given), None)
        self.unmatched -= {heading for heading in self.unmatched if "".join(words(heading)) == key}
        pieces = [piece.strip(" \ufeff") for piece in self.given.get(key or "", text).split(":")]
        if len(pieces) > 1 and pieces[0].lower() == "data":
            return Heading(":".join(["data", *pieces[1:]]))
        if key is None:
            return Heading(remark=own.remark) if self.is_a_mass(text) else own
        said = _read(self.given[key])
        return Heading(said.meaning, -1, said.unit or own.unit, said.per_piece or own.per_piece)

    def is_a_mass(self, text: Any) -> bool:
        return words(text)[:1] == ["weight"] and look_up("words", words(text)[-1]) == "mass"

    def places(self, row: Sequence[Any]) -> dict[str, int]:
        """Where each column is, if the row is a header."""
        found = defaultdict[str, list[tuple[int, int]]](list)
        for at, text in enumerate(row):
            if isinstance(text, str) and (heading := self.of(text)).meaning:
                found[heading.meaning].append((heading.rank, at))
        times = found.keys() & set(DURATIONS)
        if "mode" in found and (not times or times - {"duration"} == {"min", "max"}):
            found["likely"] = found.pop("mode")  # As statistics has it.
        if "job" in found and not found.keys() & {"machine", *DURATIONS}:
            steps = (_WIDE.fullmatch("".join(words(text))) for text in row)
            found |= {f"step:{step[1]}": [(0, at)] for at, step in enumerate(steps) if step}
        is_keyed = found.keys() & {"job", "machine"} or {"from", "to"} <= found.keys()
        if len(found) < 2 or not is_keyed:
            return {}
        for meaning, (first, *others) in ((key, sorted(rivals)) for key, rivals in found.items()):
            if others and others[0][0] == first[0] and meaning not in ("part", "seq", "unit"):
                both = f'"{row[first[1]]}" and "{row[others[0][1]]}"'
                advice = 'Rename one, or give --column "HEADING=ignore"'
                raise fz.InputError(f"{both} could each be the column {meaning}. {advice}.")
        return {meaning: min(rivals)[1] for meaning, rivals in found.items()}
