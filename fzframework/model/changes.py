"""How far a schedule has moved from an earlier plan, which an instance holds as named data."""

from bisect import bisect_left
from collections import defaultdict

from fzframework.model.schedule import Schedule

PLACE, MACHINE = "planned place", "planned machine"
"""For each operation, its place in the plan's order and its machine there; -1 if it is new."""
OPTION = "planned option"
"""With workers or modes: 1 for each option that agrees with the plan, and 0 for the others."""
FROZEN = "frozen place"
"""For each operation, its place among those that go first; -1 if it is free."""
PLANNED = (PLACE, MACHINE, OPTION, FROZEN)


def changes_by_operation(schedule: Schedule) -> list[str | None]:
    """`moved`, `new`, `frozen` or `None`; and an empty list if there is no earlier plan.

    Those that have moved are the fewest that must, for each machine to have its sequence. One with
    another worker or mode has moved too.
    """
    if PLACE not in (data := schedule.instance.data):
        return []
    places, stays = data[PLACE].values.tolist(), data[MACHINE].values == schedule.machine
    if OPTION in data:
        stays = data[OPTION].values[schedule.option] > 0
    piles, before = defaultdict[int, list[int]](list), dict[int, int]()
    for operation, machine in zip(schedule.order, schedule.machine[schedule.order], strict=True):
        if stays[operation]:  # The longest rising subsequence, by patience sorting.
            length = bisect_left(piles[machine], places[operation], key=places.__getitem__)
            piles[machine][length : length + 1] = [operation]
            before[operation] = piles[machine][length - 1] if length else -1
    found: list[str | None] = ["new" if place < 0 else "moved" for place in places]
    for operation in (tops[-1] for tops in piles.values()):
        while operation >= 0:
            is_frozen = FROZEN in data and data[FROZEN].values[operation] >= 0
            found[operation], operation = "frozen" if is_frozen else None, before[operation]
    return found
