"""Random real shops, and their rules in the slowest and most obvious form."""

from itertools import product

import numpy as np
from hypothesis import strategies as st

from tests.support import twins
from tests.support.strategies import seeds, shops

ALL = ("changeovers", "waits", "downtime")
TICK = 0.125
"""Every time of a random shop is a multiple of this."""


def made_real(instance, seed, additions=ALL):
    """Random changeovers break the triangle inequality. Some are missing, and some overridden."""
    rng, count = np.random.default_rng(seed), instance.n_operations
    scale, changes = int(instance.duration.max()) + 3, {}
    if "changeovers" in additions:
        own = [f"F{k}" for k in rng.integers(3, size=count)] if rng.random() < 0.7 else []
        families = sorted(set(own or instance.job_names))
        pairs = product([None, *families], families, [None, instance.machine_names[0]])
        changes["family_names"], changes["changeovers"] = (
            own,
            [
                (before, after, np.sort(rng.integers(scale, size=instance.points)), machine)
                for before, after, machine in pairs
                if rng.random() < (0.3 if machine else 0.8)
            ],
        )
    if "waits" in additions:
        changes["wait"] = rng.integers(scale, size=count) * (rng.random(count) < 0.5)
    if "downtime" in additions:
        starts = [(name, rng.integers(4 * scale)) for name in instance.machine_names * 3]
        changes["downtime"] = [(name, at, at + rng.integers(1, scale)) for name, at in starts]
    return instance.replace(**changes)


def real_shops(additions=None, **options):
    some = st.sampled_from([ALL, ALL, *([one] for one in ALL)])
    return st.builds(made_real, shops(**options), seeds, st.just(additions) if additions else some)


def changeover(instance, machine, earlier, later):
    pair = (None if earlier is None else instance.family(earlier), instance.family(later))
    given = {row.machine: row.duration for row in instance.changeovers if row[:2] == pair}
    return given.get(instance.machine_names[machine], given.get(None, twins.ZERO))


def work(instance, machine, starts, durations):
    """Let the clock tick until the machine is up and the work is done, point by point."""
    spans = [row[1:] for row in instance.downtime if row.machine == instance.machine_names[machine]]

    def end(now, left):
        while any(start <= now < stop for start, stop in spans):
            now += TICK
        while left > 0:
            left -= 0 if any(start <= now < stop for start, stop in spans) else TICK
            now += TICK
        return now

    return tuple(map(end, starts, durations)) if spans else twins.add(starts, durations)


def times(instance, order, options, maximum="interpolated", held=None):
    """The start and the end of each operation, and the end of each job.

    `held(operation, job_free)` is a time before which an operation does not start.
    """
    later = {"interpolated": twins.interpolated, "ranked": twins.ranked}[maximum]
    start, end, last = {}, {}, {}
    jobs = [(release,) * 4 for release in instance.release.tolist()]
    for operation in order:
        job, machine = instance.job[operation], instance.machine[options[operation]]
        free = end.get(last.get(machine), twins.ZERO)
        if any(between := changeover(instance, machine, last.get(machine), operation)):
            free = work(instance, machine, free, between)
        hold = tuple(held(operation, jobs[job])) if held else twins.ZERO
        start[operation] = work(instance, machine, later(jobs[job], free, hold), twins.ZERO)
        duration = twins.duration(instance, options[operation])
        end[operation] = work(instance, machine, start[operation], duration)
        jobs[job] = twins.add(end[operation], (instance.wait[operation],) * 4)
        last[machine] = operation
    return start, end, jobs


def makespan(instance, order, options, maximum="interpolated"):
    later = {"interpolated": twins.interpolated, "ranked": twins.ranked}[maximum]
    return later(*times(instance, order, options, maximum)[2])


def optimum(instance, maximum="interpolated"):
    distinct = {
        str(twins.sequences(instance, *both)): both for both in twins.all_solutions(instance)
    }
    return min(twins.mean(makespan(instance, *both, maximum)) for both in distinct.values())
