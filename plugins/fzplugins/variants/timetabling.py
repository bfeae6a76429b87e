"""Timetabling jobs that may not wait, on crisp durations: a job moves only as a whole.

The *plan* has a row for each operation, and then for each machine. An operation is linked to its
neighbours on its machine, in a ring that the machine's row closes.
"""

import fzframework as fz
from fzframework import kernels as kit
from fzplugins.variants.whole_jobs import group_by_job, room_to_group

_START, _END, _EARLIER, _LATER = range(4)
_MOST_PASSES = 6
"""Sequences whose starts have not settled by then count as impossible."""
_OVERTAKEN = 4
"""A job is tried from the start of the one so many before it."""


def room_to_plan(instance: fz.Instance) -> int:
    count = instance.n_operations
    return room_to_group(instance) + count + 4 * (count + instance.n_machines)


@kit.inline
def settle(shop: kit.Shop, timetable: kit.Timetable, room: fz.Floats) -> bool:
    """Whether the order's sequences are possible. If so, `timetable.start` has the jobs' starts."""
    count = len(timetable.order)
    plan = kit.as_times(room[len(room) - 4 * (count + shop.n_machines) :])
    steps = room[len(room) - plan.size - count : len(room) - plan.size]
    _begin_plan(shop, timetable, plan, steps, room)
    for operation in timetable.order:
        ring = count + shop.machine[timetable.option[operation]]
        _link(plan, operation, int(plan[ring, _EARLIER]), 0.0, 0.0)
        kit.store(timetable.start, operation, kit.crisp(0.0))
    for passes in range(_MOST_PASSES):
        first, is_settled = 0, passes > 0
        while first < count:
            own = steps[first : first + _length(shop, steps[first])]
            before = plan[int(own[0]), _START]
            begin = _fit(shop, timetable, plan, own, before, False)
            kit.store(timetable.start, int(own[0]), kit.crisp(begin))
            first, is_settled = first + len(own), is_settled and begin == before
        if is_settled:
            return True
    return False


@kit.inline
def interleave(shop: kit.Shop, timetable: kit.Timetable, room: fz.Floats) -> None:
    """Put each job where it first fits among those before it, and sort the order by time."""
    order, first, count = timetable.order, 0, len(timetable.order)
    plan = kit.as_times(room[len(room) - 4 * (count + shop.n_machines) :])
    steps = room[len(room) - plan.size - count : len(room) - plan.size]
    _begin_plan(shop, timetable, plan, steps, room)
    for number in range(len(shop.release)):
        own = steps[first : first + _length(shop, steps[first])]
        begin = room[number - _OVERTAKEN] if number >= _OVERTAKEN else 0.0
        room[number] = _fit(shop, timetable, plan, own, begin, True)
        for operation in own:
            position, first = first, first + 1
            while position and plan[order[position - 1], _START] > plan[int(operation), _START]:
                order[position], position = order[position - 1], position - 1
            order[position] = operation


@kit.inline
def _begin_plan(
    shop: kit.Shop, timetable: kit.Timetable, plan: fz.Times, steps: fz.Floats, room: fz.Floats
) -> None:
    group_by_job(shop, timetable.order, steps, room)
    for ring in range(len(steps), len(plan)):
        kit.store(plan, ring, kit.trapezoid(0.0, 0.0, ring, ring))


@kit.inline
def _length(shop: kit.Shop, operation: float) -> int:
    job = shop.job[int(operation)]
    return int(shop.first_operation[job + 1] - shop.first_operation[job])


@kit.inline
def _fit(
    shop: kit.Shop,
    timetable: kit.Timetable,
    plan: fz.Times,
    steps: fz.Floats,
    begin: float,
    is_new: bool,
) -> float:
    """A job's first start from `begin` on: where it is linked, or if it `is_new` in any gaps."""
    done, ready = 0, max(begin, shop.release[shop.job[int(steps[0])]])
    while done < len(steps):
        operation = int(steps[done])
        start = _put(shop, plan, operation, timetable.option[operation], ready, is_new)
        if (
            done == 0
            or start <= ready * (1 + 1e-12)
            or _must_wait(shop, timetable, plan, operation, ready)
        ):
            done, ready = done + 1, plan[operation, _END] + kit.wait_after(shop, operation)[0]
            continue
        begin, gap = plan[int(steps[0]), _START], start - ready
        for step in range(done, -1, -1):
            operation = int(steps[step])
            if is_new:
                earlier, later = plan[operation, _EARLIER], plan[operation, _LATER]
                plan[int(earlier), _LATER], plan[int(later), _EARLIER] = later, earlier
            if step < done:  # The start from which this step lasts until the next one's.
                option, end = (
                    timetable.option[operation],
                    start - kit.wait_after(shop, operation)[0],
                )
                start = kit.start_of_work(shop, shop.machine[option], end, shop.duration[option, 0])
        # Where a step would have to end within a downtime, there is no such start.
        done, ready = 0, start if start > begin * (1 + 1e-12) else begin + gap
    return float(plan[int(steps[0]), _START])


@kit.inline
def _must_wait(
    shop: kit.Shop, timetable: kit.Timetable, plan: fz.Times, operation: int, ready: float
) -> bool:
    """For a changeover after a step of its own job, which would move along with it."""
    earlier, machine = int(plan[operation, _EARLIER]), shop.machine[timetable.option[operation]]
    if earlier >= len(shop.job) or shop.job[earlier] != shop.job[operation]:
        return False
    return bool(plan[earlier, _END] + kit.changeover(shop, machine, earlier, operation)[0] > ready)


@kit.inline
def _put(
    shop: kit.Shop, plan: fz.Times, operation: int, option: int, ready: float, is_new: bool
) -> float:
    """Time an operation where it is linked, or link it into its first gap. Returns its start."""
    machine, count = shop.machine[option], len(shop.job)
    earlier = int(plan[count + machine if is_new else operation, _EARLIER])
    while is_new and earlier < count and plan[earlier, _START] > ready:
        earlier = int(plan[earlier, _EARLIER])
    while True:
        start = max(ready, _set_up(shop, machine, plan[earlier, _END], earlier, operation))
        start = _worked(shop, machine, start, 0.0)
        end, later = (
            _worked(shop, machine, start, shop.duration[option, 0]),
            int(plan[earlier, _LATER]),
        )
        if not is_new:
            plan[operation, _START], plan[operation, _END] = start, end
            return start
        if later >= count or (
            start < plan[later, _START] >= _set_up(shop, machine, end, operation, later)
        ):
            _link(plan, operation, earlier, start, end)
            return start
        earlier = later


@kit.inline
def _link(plan: fz.Times, operation: int, earlier: int, start: float, end: float) -> None:
    later = plan[earlier, _LATER]
    kit.store(plan, operation, kit.trapezoid(start, end, earlier, later))
    plan[earlier, _LATER] = plan[int(later), _EARLIER] = operation


@kit.inline
def _set_up(shop: kit.Shop, machine: int, free: float, earlier: int, later: int) -> float:
    work = kit.changeover(shop, machine, earlier, later)[0]
    return _worked(shop, machine, free, work) if work else free


@kit.inline
def _worked(shop: kit.Shop, machine: int, start: float, work: float) -> float:
    return kit.end_of_work(shop, machine, kit.crisp(start), kit.crisp(work))[0]
