"""The shop's rules, one operation at a time, in plain Python and apart from the kernels."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING

from fzframework.model.machines import NO_TIME, Machines, Time

if TYPE_CHECKING:
    from fzframework.model.instance import Instance


class Replay:
    """When each job, machine and worker is free, as operations are appended."""

    def __init__(self, instance: Instance, maximum: str = "interpolated") -> None:
        self.instance, self.maximum, self.machines = instance, maximum, Machines(instance)
        self.job_free: list[Time] = [[release] * 4 for release in instance.release.tolist()]
        self.machine_free: list[Time] = [NO_TIME] * instance.n_machines
        self.last: dict[int, int] = {}
        """Each machine's last operation."""
        self.worker_free: dict[int, Time] = {}
        self.released: dict[int, Time] = {}
        """The end of each operation so far, with its wait."""
        self.awaited = defaultdict[int, list[int]](list)
        for earlier, later in instance.arcs.tolist():
            self.awaited[later].append(earlier)
        self._worker, self._not_before = instance.worker.tolist(), instance.not_before.tolist()
        self._job, self._machine = instance.job.tolist(), instance.machine.tolist()
        self._duration, self._wait = instance.duration.tolist(), instance.wait.tolist()

    def starts(self, operation: int, option: int, held_until: Time = NO_TIME) -> list[Time]:
        """When it would start. Under the ranked maximum, rounding may decide among several."""
        machine, worker = self._machine[option], self._worker[option]
        free, earlier = self.machine_free[machine], self.last.get(machine)
        times = [self.job_free[self._job[operation]]]
        times += [self.machines.set_up(machine, free, earlier, operation)]
        times += [held_until] * any(held_until)
        times += [[self._not_before[operation]] * 4] * bool(self._not_before[operation])
        times += [self.released[other] for other in self.awaited.get(operation, ())]
        times += [self.worker_free[worker]] if worker in self.worker_free else []
        ready = latest(times, self.maximum)
        return [self.machines.end_of_work(machine, time, NO_TIME, worker) for time in ready]

    def append(self, operation: int, option: int, start: Time) -> Time:
        """Returns its end."""
        machine, worker, wait = self._machine[option], self._worker[option], self._wait[operation]
        end = self.machines.end_of_work(machine, start, self._duration[option], worker)
        self.machine_free[machine], self.last[machine] = end, operation
        self.released[operation] = [point + wait for point in end]
        self.job_free[self._job[operation]] = self.released[operation]
        if worker >= 0:
            self.worker_free[worker] = end
        return end

    def delays(
        self, order: Sequence[int], options: Sequence[int], starts: Sequence[Time]
    ) -> list[Time]:
        """For each operation, its start if the shop's rules do not give that, and otherwise 0."""
        held = [NO_TIME] * len(starts)
        for operation in order:
            start, option = starts[operation], options[operation]
            if not any(same(start, time) for time in self.starts(operation, option)):
                held[operation] = start
            self.append(operation, option, start)
        return held

    def run(
        self, order: Sequence[int], options: Sequence[int], held_until: Sequence[Time] | None
    ) -> list[Time]:
        """The start of each operation."""
        starts = [NO_TIME] * len(options)
        for operation in order:
            held = NO_TIME if held_until is None else held_until[operation]
            starts[operation] = self.starts(operation, options[operation], held)[0]
            self.append(operation, options[operation], starts[operation])
        return starts


def latest(times: Sequence[Time], maximum: str) -> list[Time]:
    """The maximum of some times. A ranked one has several values if rounding may have decided."""
    if maximum == "interpolated":
        return [[max(points) for points in zip(*times, strict=True)]]
    scale = max(time[3] for time in times)
    winners: list[Time] = []
    for tolerance in (1e-12 * scale, 1e-14 * scale, 1e-10 * scale):
        tied = list(times)
        for weights in ((1, 1, 1, 1), (0, 1, 1, 0), (-1, 0, 0, 1), (0, -1, 1, 0)):
            scores = [sum(w * p for w, p in zip(weights, time, strict=True)) for time in tied]
            top = max(scores)
            tied = [time for time, at in zip(tied, scores, strict=True) if at >= top - tolerance]
        winners.append(tied[0])
    return winners


def same(first: Time, second: Time) -> bool:
    """Whether two times are equal but for rounding."""
    pairs = zip(first, second, strict=True)
    return all(math.isclose(a, b, rel_tol=1e-11, abs_tol=1e-11) for a, b in pairs)
