"""A shop without some of its work."""

from collections.abc import Collection
from itertools import compress

import numpy as np

import fzframework as fz


def without_jobs(instance: fz.Instance, names: Collection[str]) -> fz.Instance:
    if not names:
        return instance
    kept = ~np.isin(instance.job_names, list(names))[instance.owners("job")]
    if not kept.any():
        raise fz.InputError(f"{instance.name}: all the work is done or cancelled.")
    left, operations = with_only(instance, kept, instance.duration), instance.owners("operation")
    families, places = {None, *(left.family_names or left.job_names)}, np.unique(operations[kept])
    return left.replace(
        changeovers=[row for row in instance.changeovers if families.issuperset(row[:2])],
        downtime=instance.downtime,
        running=np.flatnonzero(np.isin(places, instance.running)).tolist(),
    )


def with_only(instance: fz.Instance, kept: np.ndarray, duration: fz.Times) -> fz.Instance:
    """The shop with only some of its options, and with no changeovers or downtime."""
    operations, options = np.unique(instance.owners("operation")[kept], return_counts=True)
    jobs, steps = np.unique(instance.job[operations], return_counts=True)
    rows = {
        "job": jobs,
        "machine": np.arange(instance.n_machines),
        "operation": operations,
        "option": kept,
    }
    places = {operation: place for place, operation in enumerate(operations.tolist())}
    owners, firsts = np.searchsorted(jobs, instance.job), np.append(0, steps.cumsum())
    fits = (
        kind
        for kind in (instance.points, 3, 4)
        if np.array_equal(fz.widen(fz.narrow(duration, kind)), duration)
    )
    return fz.Instance(
        name=instance.name,
        first_operation=firsts,
        first_option=np.append(0, options.cumsum()),
        machine=instance.machine[kept],
        duration=duration[kept],
        points=next(fits),
        ordered=instance.ordered,
        release=instance.release[jobs],
        due=instance.due[jobs],
        weight=instance.weight[jobs],
        job_names=tuple(instance.job_names[job] for job in jobs),
        step_names=tuple(instance.step_names[operation] for operation in operations),
        machine_names=instance.machine_names,
        data={
            name: fz.Data(data.by, data.values[rows[data.by]])
            for name, data in instance.data.items()
        },
        family_names=tuple(map(instance.family, operations)),
        wait=instance.wait[operations],
        not_before=instance.not_before[operations],
        worker=instance.worker[kept],
        worker_names=instance.worker_names,
        worker_downtime=instance.worker_downtime,
        time_off=instance.time_off,
        unlimited=instance.unlimited,
        mode_names=tuple(compress(instance.mode_names, kept)),
        after=[
            (places[later], owners[earlier], places[earlier] - firsts[owners[earlier]])
            for earlier, later in instance.arcs.tolist()
            if earlier in places and later in places
        ],
    )
