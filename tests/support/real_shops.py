"""Random real shops, and their rules in the slowest and most obvious form."""

from contextlib import suppress
from itertools import product

import numpy as np
from hypothesis import strategies as st

import fzframework as fz
from tests.support import twins
from tests.support.strategies import seeds, shops

ALL = ("changeovers", "waits", "downtime")
CREW = ("modes", "workers", "assemblies", "earliest starts")
TICK = 0.125
"""Every time of a random shop is a multiple of this."""


def made_real(instance, seed, additions=ALL):
    """Random changeovers break the triangle inequality. Some are missing, and some overridden."""
    instance = _with_crew(instance, np.random.default_rng(seed + 1), additions)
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
        starts = [(name, rng.integers(4 * scale)) for name in instance.worker_names * 2]
        changes["worker_downtime"] = [(w, at, at + rng.integers(1, scale)) for w, at in starts]
        if seed % 2:  # The middle of each period stays free.
            owners = {"machine": instance.machine_names, "worker": instance.worker_names}
            changes["time_off"] = [
                (name, at, at + rng.integers(scale // 2 + 1), every, of)
                for of, names in owners.items()
                for name in names
                for at, every in [
                    (rng.integers(2 * scale, 3 * scale), 3 * scale),
                    (0, 3 * scale),
                    (rng.integers(9 * scale), 0),
                ]
            ]
    return instance.replace(**changes)


def _with_crew(instance, rng, additions):
    count, scale = instance.n_operations, int(instance.duration.max()) + 3
    if {"modes", "workers"} & set(additions):
        workers = [-1, 0, 1, 2] if "workers" in additions else [-1]
        ways = list(product(workers, [None, "fast"] if "modes" in additions else [None]))
        copies = 1 + (rng.random(len(instance.machine)) < 0.3)
        chosen = [ways[k] for n in copies for k in rng.choice(len(ways), n, replace=False)]
        longer = [k * rng.integers(3) for n in copies for k in range(n)]
        instance = instance.replace(
            first_option=np.append(0, copies.cumsum())[instance.first_option],
            machine=instance.machine.repeat(copies),
            duration=instance.duration.repeat(copies, axis=0) + np.array(longer)[:, None],
            worker=[worker for worker, _ in chosen],
            worker_names=["Ann", "Bob", "crane"] * ("workers" in additions),
            mode_names=[mode for _, mode in chosen],
        )
    if "earliest starts" in additions:
        instance = instance.replace(
            not_before=rng.integers(3 * scale, size=count) * (rng.random(count) < 0.3)
        )
    for _ in range(1 + count // 3 if "assemblies" in additions else 0):
        operation, other = rng.integers(count, size=2)
        job = instance.job[other]
        step = None if rng.random() < 0.5 else other - instance.first_operation[job]
        with suppress(fz.InputError):  # A cycle.
            instance = instance.replace(after=[*instance.after, (operation, job, step)])
    return instance


def crew_shops(**options):
    some = st.sampled_from([ALL + CREW, ALL + CREW, CREW, *([one] for one in CREW)])
    return st.builds(made_real, shops(**options), seeds, some)


def awaited(instance, operation):
    return [
        other
        for later, job, step in instance.after
        for other in range(*instance.first_operation[job : job + 2])
        if later == operation and step in (None, other - instance.first_operation[job])
    ]


def is_feasible(instance, order):
    place = {operation: at for at, operation in enumerate(order)}
    return all(place[other] < place[k] for k in order for other in awaited(instance, k))


def real_shops(additions=None, **options):
    some = st.sampled_from([ALL, ALL, *([one] for one in ALL)])
    return st.builds(made_real, shops(**options), seeds, st.just(additions) if additions else some)


def changeover(instance, machine, earlier, later):
    pair = (None if earlier is None else instance.family(earlier), instance.family(later))
    given = {row.machine: row.duration for row in instance.changeovers if row[:2] == pair}
    return given.get(instance.machine_names[machine], given.get(None, twins.ZERO))


def work(instance, machine, starts, durations, worker=None):
    """Let the clock tick until the machine is up and the work is done, point by point."""
    spans = [row[1:] for row in instance.downtime if row.machine == instance.machine_names[machine]]
    spans += [row[1:] for row in instance.worker_downtime if row.machine == worker]

    whose = {("machine", instance.machine_names[machine]), ("worker", worker)}
    off = [row[1:4] for row in instance.time_off if (row.of, row.name) in whose]
    off += [(*span, 0) for span in spans]

    def is_off(now):
        return any(start <= (now % every if every else now) < stop for start, stop, every in off)

    def end(now, left):
        while is_off(now):
            now += TICK
        while left > 0:
            left -= 0 if is_off(now) else TICK
            now += TICK
        return now

    return tuple(map(end, starts, durations)) if off else twins.add(starts, durations)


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
        worker = instance.option(options[operation]).worker
        parts = [twins.add(end[k], (instance.wait[k],) * 4) for k in awaited(instance, operation)]
        parts += [end.get(last.get(worker), twins.ZERO), (instance.not_before[operation],) * 4]
        ready = later(jobs[job], free, hold, *parts)
        start[operation] = work(instance, machine, ready, twins.ZERO, worker)
        duration = twins.duration(instance, options[operation])
        end[operation] = work(instance, machine, start[operation], duration, worker)
        jobs[job] = twins.add(end[operation], (instance.wait[operation],) * 4)
        last[machine] = last[worker or machine] = operation
    return start, end, jobs


def makespan(instance, order, options, maximum="interpolated"):
    later = {"interpolated": twins.interpolated, "ranked": twins.ranked}[maximum]
    return later(*times(instance, order, options, maximum)[2])


def _by_worker(instance, order, options):
    workers = range(len(instance.worker_names))
    return [[k for k in order if instance.worker[options[k]] == worker] for worker in workers]


def optimum(instance, maximum="interpolated"):
    distinct = {
        str(
            (
                twins.sequences(instance, order, options),
                options,
                _by_worker(instance, order, options),
            )
        ): (order, options)
        for order, options in twins.all_solutions(instance)
        if is_feasible(instance, order)
    }
    return min(twins.mean(makespan(instance, *both, maximum)) for both in distinct.values())
