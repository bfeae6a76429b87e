"""How machines change over and pause, in plain Python. The checker and the views go by this."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

from fzframework.model.pauses import Pauses, Span, pauses_of

if TYPE_CHECKING:
    from fzframework.model.instance import Instance

Time = Sequence[float]
NO_TIME: Time = (0.0,) * 4

_ROUNDING = 1e-12
"""A sum of decimals may miss the beginning of a downtime by this share, and still meet it."""


class Machines:
    """An instance's changeovers, downtime and time off, to look up."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._changeovers = {(*row[:2], row.machine): row.duration for row in instance.changeovers}
        self._once = defaultdict[tuple[str, str], list[Span]](list)
        self._repeating = defaultdict[tuple[str, str], list[Span]](list)
        self._period = max((row.every for row in instance.time_off), default=0.0)
        self._pauses: dict[tuple[int, int], Pauses] = {}
        for of, rows in (("machine", instance.downtime), ("worker", instance.worker_downtime)):
            for name, start, end in rows:
                self._once[of, name].append((start, end))
        for name, start, end, every, of in instance.time_off:
            (self._repeating if every else self._once)[of, name].append((start, end))

    def pauses(self, machine: int, worker: int = -1) -> Pauses:
        """When a machine is off, or else a worker who works on it. -1 is for none of either."""
        if (machine, worker) not in self._pauses:
            whose = [("machine", self._instance.machine_names[machine])] if machine >= 0 else []
            whose += [("worker", self._instance.worker_names[worker])] if worker >= 0 else []
            once, repeating = (
                tuple(span for one in whose for span in spans[one])
                for spans in (self._once, self._repeating)
            )
            self._pauses[machine, worker] = pauses_of(once, repeating, self._period)
        return self._pauses[machine, worker]

    def changeover(self, machine: int, earlier: int | None, later: int) -> Time:
        """Its duration between two operations, or before the first."""
        if not self._changeovers or later in self._instance.running:
            return NO_TIME
        instance = self._instance
        pair = (None if earlier is None else instance.family(earlier), instance.family(later))
        anywhere = self._changeovers.get((*pair, None), NO_TIME)
        found: Time = self._changeovers.get((*pair, instance.machine_names[machine]), anywhere)
        return found

    def set_up(self, machine: int, free: Time, earlier: int | None, later: int) -> Time:
        """When the changeover ends. It begins as soon as the machine is free."""
        duration = self.changeover(machine, earlier, later)
        return self.end_of_work(machine, free, duration) if any(duration) else free

    def end_of_work(
        self, machine: int, start: Time, work: Time = NO_TIME, worker: int = -1
    ) -> Time:
        """Point by point. With no work, it is the next instant at which machine and worker work."""
        pauses, pairs = self.pauses(machine, worker), list(zip(start, work, strict=True))
        if not pauses.spans:
            return [begins + length for begins, length in pairs]
        ends = {pair: _paused(pauses, *pair) for pair in set(pairs)}
        return [ends[pair] for pair in pairs]


def _paused(pauses: Pauses, start: float, work: float) -> float:
    end = start + work
    for begins, ends in pauses.since(start):
        if start >= begins * (1 - _ROUNDING):
            end = ends + work
        elif end > begins * (1 + _ROUNDING):
            end += ends - begins
        else:
            break
    return end
