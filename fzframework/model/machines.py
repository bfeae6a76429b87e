"""How machines change over and pause, in plain Python. The checker and the views go by this."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

from fzframework.model.additions import Downtime, merged

if TYPE_CHECKING:
    from fzframework.model.instance import Instance

Time = Sequence[float]
NO_TIME: Time = (0.0,) * 4

_ROUNDING = 1e-12
"""A sum of decimals may miss the beginning of a downtime by this share, and still meet it."""


class Machines:
    """An instance's changeovers and downtime, to look up."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._changeovers = {(*row[:2], row.machine): row.duration for row in instance.changeovers}
        self._downtime = defaultdict[str, list[Downtime]](list)
        self._off = defaultdict[str, list[Downtime]](list)
        self._shared: dict[tuple[int, int], Sequence[Downtime]] = {}
        for row in instance.downtime:
            self._downtime[row.machine].append(row)
        for row in instance.worker_downtime:
            self._off[row.machine].append(row)

    def downtime(self, machine: int, worker: int = -1) -> Sequence[Downtime]:
        """When a machine is off, or else a worker who works on it; in order."""
        own = self._downtime.get(self._instance.machine_names[machine], [])
        if worker < 0 or not (off := self._off.get(self._instance.worker_names[worker])):
            return own
        if (machine, worker) not in self._shared:
            self._shared[machine, worker] = merged(row._replace(machine="") for row in own + off)
        return self._shared[machine, worker]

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
        downtime = self.downtime(machine, worker)
        pairs = zip(start, work, strict=True)
        return [_paused(downtime, *pair) if downtime else pair[0] + pair[1] for pair in pairs]


def _paused(downtime: Sequence[Downtime], start: float, work: float) -> float:
    end = start + work
    for index in range(bisect_right(downtime, start, key=lambda row: row.end), len(downtime)):
        _, begins, ends = downtime[index]
        if start >= begins * (1 - _ROUNDING):
            end = ends + work
        elif end > begins * (1 + _ROUNDING):
            end += ends - begins
        else:
            break
    return end
