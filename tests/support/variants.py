"""Variants as a user would write them."""

from dataclasses import dataclass

import fzframework as fz
from fzframework import kernels as kit


@kit.kernel
def cooled(shop, timetable, parameters):
    kit.clear(shop, timetable)
    for operation in timetable.order:
        ready = kit.load(timetable.job_end, shop.job[operation])
        kit.place(shop, timetable, operation, ready + kit.crisp(parameters[0]))
    return 0.0


@dataclass(frozen=True)
class Cooling:
    """A job cools before each of its operations."""

    time: float = 2.0

    def timing(self, problem):
        return kit.Kernel(cooled, [self.time])

    def check(self, schedule):
        ready = dict(enumerate(schedule.instance.release))
        for row in schedule.operations:
            if fz.expected(fz.widen(row.start)) < ready[row.job] + self.time - 1e-9:
                yield f"{row.job_name} has not cooled before step {row.step_name}."
            ready[row.job] = fz.expected(fz.widen(row.end))


@kit.kernel
def faulty_timing(shop, timetable, parameters):
    cooled(shop, timetable, parameters)
    fault = parameters[1]
    if fault == 1:
        timetable.start[timetable.order[-1], :] = 0
    if fault == 2:
        timetable.job_end[0, :] = 1e6
    return 3.0 if fault == 3 else -1.0 if fault == 4 else 0.0


@dataclass(frozen=True)
class Faulty(Cooling):
    fault: int = 0

    def timing(self, problem):
        return kit.Kernel(faulty_timing, [self.time if self.fault else 0, self.fault])


@kit.kernel
def first_job_by(shop, timetable, parameters):
    kit.clear(shop, timetable)
    for operation in timetable.order:
        kit.place(shop, timetable, operation, kit.crisp(0.0))
    return max(timetable.job_end[0, 3] - parameters[0], 0.0)


@dataclass(frozen=True)
class Deadline:
    """The first job surely ends by then."""

    date: float

    def timing(self, problem):
        return kit.Kernel(first_job_by, [self.date])

    def check(self, schedule):
        if schedule.job_ends[0][-1] > self.date + 1e-9:
            yield "The first job may be late."


@kit.kernel
def scramble(shop, timetable, parameters):
    order, fault = timetable.order, parameters[0]
    if fault == 0:
        order[0] = order[1]
    elif fault == 1:
        for position in range(len(order)):
            order[position] = len(order) - 1 - position
    elif fault == 2:
        timetable.option[0] = 10**6
    else:
        first, beyond = shop.first_option[1], shop.first_option[2]
        timetable.option[1] = first + (timetable.option[1] - first + 1) % (beyond - first)


@dataclass(frozen=True)
class Scrambling:
    fault: int

    def repair(self, problem):
        return kit.Kernel(scramble, [self.fault])

    def check(self, schedule):
        return []
