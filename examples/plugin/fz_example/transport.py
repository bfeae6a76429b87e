from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

import fzframework as fz
from fzframework import kernels as kit


@dataclass(frozen=True)
class Transport:
    """The machines stand in a row, and a job takes `pace` to get from one to the next."""

    pace: float = 5.0

    def __post_init__(self) -> None:
        fz.require_between("pace", self.pace, 0)

    def timing(self, problem: fz.ShopProblem) -> kit.Kernel:
        return kit.Kernel(_transported, [self.pace, *np.zeros(problem.instance.n_jobs)])

    def check(self, schedule: fz.Schedule) -> Iterator[str]:
        last = {}
        for row in schedule.operations:
            if before := last.get(row.job):
                gap = fz.expected(fz.widen(row.start) - fz.widen(before.end))
                if gap < self.pace * abs(row.machine - before.machine) - 1e-6:
                    yield f"{row.job_name} starts on {row.machine_name} before it gets there."
            last[row.job] = row


@kit.kernel
def _transported(shop: kit.Shop, timetable: kit.Timetable, parameters: fz.Floats) -> float:
    pace, where = parameters[0], parameters[1:]
    where[:] = -1
    kit.clear(shop, timetable)
    for operation in timetable.order:
        job, machine = shop.job[operation], shop.machine[timetable.option[operation]]
        way = abs(machine - where[job]) if where[job] >= 0 else 0.0
        arrival = kit.load(timetable.job_end, job) + kit.crisp(pace * way)
        kit.place(shop, timetable, operation, arrival)
        where[job] = machine
    return 0.0
