"""When work stops: downtime and time off as one series of spans, which may repeat without end."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import count
from operator import itemgetter
from typing import Literal, NamedTuple

Span = tuple[float, float]


class TimeOff(NamedTuple):
    """A night, a weekend or a holiday of a machine or a worker. Work pauses, as for downtime."""

    name: str
    start: float
    end: float
    every: float = 0.0
    """It comes again after this time, for as long as a plan runs. 0 is for once."""
    of: Literal["machine", "worker"] = "machine"


class Pauses(NamedTuple):
    spans: tuple[Span, ...]
    """In order, and apart."""
    first_repeating: int
    """The spans from this one on come again after each `period`."""
    period: float

    def since(self, time: float) -> Iterator[Span]:
        """Those that are not over by a time."""
        spans, first, period = self
        periods = max((time - spans[first - 1][1]) // period, 0) if period else 0
        row = bisect_right(spans, time - periods * period, key=itemgetter(1))
        for later in (k * period for k in (count(periods) if period else [0])):
            for index in range(row, len(spans)):
                if spans[index][1] + later > time:
                    yield spans[index][0] + later, spans[index][1] + later
            row = first

    def gaps(self, start: float, end: float) -> Iterator[Span]:
        """The stretches of work between two times."""
        for begins, ends in self.since(start):
            if begins >= end:
                break
            if begins > start:
                yield start, begins
            start = ends
        if start < end:
            yield start, end


@lru_cache(maxsize=1024)
def pauses_of(once: tuple[Span, ...], repeating: tuple[Span, ...], period: float) -> Pauses:
    """What repeats lies within the first period, and leaves some of it free."""
    if not repeating:
        return Pauses(spans := joined(once), len(spans), 0.0)
    last = max((end for _, end in once), default=0.0)
    periods = range(int(last // period) + 5)
    spans = joined(
        [*once, *((a + k * period, b + k * period) for k in periods for a, b in repeating)]
    )
    first = (
        bisect_right(spans, last, key=itemgetter(1)) + 2
    )  # So the span before it is regular too.
    own = joined(repeating)
    in_a_period = len(own) - (own[0][0] == 0 and own[-1][1] == period)
    return Pauses(spans[: first + in_a_period], first, period)


def joined(spans: Iterable[Span]) -> tuple[Span, ...]:
    """In order, and as one where two overlap or touch."""
    found: list[Span] = []
    for start, end in sorted(span for span in spans if span[0] < span[1]):
        if found and start <= found[-1][1]:
            found[-1] = found[-1][0], max(end, found[-1][1])
        else:
            found.append((start, end))
    return tuple(found)
