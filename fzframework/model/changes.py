"""How far a schedule has moved from an earlier plan, which an instance holds as named data."""

from bisect import bisect_left
from collections import defaultdict

from fzframework.model.schedule import Schedule

PLACE, MACHINE = "planned place", "planned machine"
"""For each operation, its place in the plan's order and its machine there; -1 if it is new."""
OPTION = "planned option"
"""With workers or modes: 1 for each option that agrees with the plan, and 0 for the others."""
PLANNED = (PLACE, MACHINE, OPTION)


def changed_operations(schedule: Schedule) -> int:
    """The fewest of the plan's operations that must move, for each machine to have its sequence.

    One with another worker or mode has moved too.
    """
    data = schedule.instance.data
    places, stays = data[PLACE].values, data[MACHINE].values == schedule.machine
    if OPTION in data:
        stays = data[OPTION].values[schedule.option] > 0
    kept = defaultdict[int, list[float]](list)
    for operation, machine in zip(schedule.order, schedule.machine[schedule.order], strict=True):
        if stays[operation]:  # The longest rising subsequence, by patience sorting.
            length = bisect_left(kept[machine], places[operation])
            kept[machine][length : length + 1] = [places[operation]]
    return int((places >= 0).sum()) - sum(map(len, kept.values()))
