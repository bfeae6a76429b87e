"""For variants that schedule one whole job after another."""

from typing import Any

import fzframework as fz
from fzframework import kernels as kit


def room_to_group(instance: fz.Instance) -> int:
    return instance.n_operations + instance.n_jobs


@kit.inline
def group_by_job(shop: kit.Shop, order: fz.Indices, target: Any, room: fz.Floats) -> None:
    """Write the order with each job's operations together, and the jobs as they begin in it."""
    taken = 0
    grouped, next_place = room[: len(order)], room[len(order) : len(order) + len(shop.release)]
    next_place[:] = -1
    for operation in order:
        job = shop.job[operation]
        if next_place[job] < 0:
            next_place[job] = taken
            taken += int(shop.first_operation[job + 1] - shop.first_operation[job])
        grouped[int(next_place[job])] = operation
        next_place[job] += 1
    for position in range(len(order)):
        target[position] = grouped[position]
