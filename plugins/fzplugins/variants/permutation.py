from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter

import numpy as np

import fzframework as fz
from fzframework import kernels as kit
from fzplugins.variants.whole_jobs import group_by_job, room_to_group


@dataclass(frozen=True)
class Permutation:
    """All machines take the jobs in one and the same order, as in a permutation flow shop.

    Work that is running already does not count.
    """

    def repair(self, problem: fz.ShopProblem) -> kit.Kernel:
        return kit.Kernel(_one_order, np.zeros(room_to_group(problem.instance, "permutation")))

    def check(self, schedule: fz.Schedule) -> Iterator[str]:
        instance, last, earlier = (
            schedule.instance,
            dict[int, str](),
            defaultdict[str, set[str]](set),
        )
        for operation, row in zip(schedule.order, schedule.operations, strict=True):
            if operation not in instance.running:
                earlier[row.job_name] |= {last.get(row.machine, row.job_name)} - {row.job_name}
                last[row.machine] = row.job_name
        try:
            TopologicalSorter(earlier).prepare()
        except CycleError as error:
            yield f"The machines take the jobs in no one order: {' before '.join(error.args[1])}."


@kit.kernel
def _one_order(shop: kit.Shop, timetable: kit.Timetable, parameters: fz.Floats) -> None:
    group_by_job(shop, timetable.order, timetable.order, parameters)
