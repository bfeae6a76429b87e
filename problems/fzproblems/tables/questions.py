"""Where a table could be read in two ways, the user is asked."""

import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

import fzframework as fz

_MOST_ASKED = 12


class Answer(NamedTuple):
    option: str
    """`column` or `table`."""
    name: str
    meaning: str

    def __str__(self) -> str:
        pair = f"{self.name}={self.meaning}"
        return (
            f"--{self.option} '{pair}'" if set(pair) & set('"$`') else f'--{self.option} "{pair}"'
        )


class Question(NamedTuple):
    place: str
    doubt: str
    answers: Sequence[Answer]


class Questions(list[Question]):
    """They are collected while the reading goes on, so that all are asked at once."""

    def about_column(self, sheet: fz.Sheet, heading: str, doubt: str, *meanings: str) -> None:
        heading = " ".join(heading.split())
        answers = [Answer("column", heading, meaning) for meaning in meanings]
        self.about(sheet, f'the column "{heading}" {doubt}', answers)

    def about(self, sheet: fz.Sheet, doubt: str, answers: Sequence[Answer]) -> None:
        if not any(list(known.answers) == list(answers) for known in self):
            self.append(Question(sheet.name, doubt, answers))

    def error(self, trial: Callable[[Answer], fz.Instance]) -> fz.InputError:
        """With what each answer would give."""
        lines = []
        for place, doubt, answers in self[:_MOST_ASKED]:
            lines.append(f"{place}: {doubt}{'' if doubt[-1] == '?' else '.'}")
            width = max((len(str(answer)) for answer in answers), default=0)
            lines += [f"  {answer!s:{width}}  {_outcome(trial, answer)}" for answer in answers]
        more = [f"There are {counted(len(self) - _MOST_ASKED, 'more question')}."]
        return fz.InputError("\n".join(lines + more * (len(self) > _MOST_ASKED)))


def _outcome(trial: Callable[[Answer], fz.Instance], answer: Answer) -> str:
    try:
        shop = trial(answer)
    except fz.InputError as error:
        return f"then: {error}"
    work = np.minimum.reduceat(fz.expected(shop.duration), shop.first_option[:-1]).sum()
    route = [
        shop.machine_names[k] for k in shop.machine[shop.first_option[: shop.first_operation[1]]]
    ]
    facts = [
        counted(shop.n_jobs, "job"),
        counted(shop.n_operations, "operation"),
        *[counted(len(shop.machine) - shop.n_operations, "alternative")] * shop.flexible,
        f"{work:g} {shop.calendar.unit or 'units'} of work",
        *shop.additions,
        *["due dates"] * bool(shop.has_due_date.any()),
    ]
    return f"gives {', '.join(facts)}; {shop.job_names[0]} goes {' > '.join(route[:5])}"


def counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'s' * (count != 1)}"


def some_of(things: Sequence[object]) -> str:
    return ", ".join(map(str, things[:8])) + " and more" * (len(things) > 8)


def spelt_alike(sheet: fz.Sheet, column: str, names: Sequence[tuple[fz.Row, str]]) -> None:
    seen: dict[str, tuple[fz.Row, str]] = {}
    for name, row in {name: row for row, name in reversed(names)}.items():
        plain = unicodedata.normalize("NFKC", name).casefold().rstrip(".")
        if (other := seen.setdefault(plain, (row, name)))[1] != name:
            (first, spelling), (row, name) = sorted(
                [other, (row, name)], key=lambda one: one[0].number
            )
            doubt = f'is {column} "{name}" the "{spelling}" of row {first.number}?'
            raise sheet.error(row, f"{doubt} Spell them alike, or further apart")
