"""Writing an instance in a format, without losing anything unnoticed."""

import os
import re
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from fzframework.composition import parts, registry
from fzframework.errors import InputError
from fzframework.io.atomic_writes import write_whole
from fzframework.io.source import Source
from fzframework.model.instance import Instance
from fzframework.search.protocols import Format


def save(
    instance: Instance,
    path: str | os.PathLike[str],
    *,
    format: str | Format | None = None,
    lossy: bool = False,
) -> list[str]:
    """Write an instance to a file. By default the format is the extension's that loses least.

    The content is read back and compared first. If something would be lost, it is refused; with
    `lossy` it is written all the same. Returns what was lost.
    """
    extension = Path(path).suffix.lower()
    known = [parts.part("format", found) for _, found in registry.usable("format")]
    writers = (
        [parts.part("format", format)]
        if format
        else [w for w in known if extension in getattr(w, "extensions", ())]
    )
    if not writers or not hasattr(writers[0], "write"):
        extensions = sorted(
            {each for writer in known for each in getattr(writer, "extensions", ())}
        )
        raise InputError(
            f"{path}: name a format that can be written, or end in {', '.join(extensions)}."
        )
    drafts, refusals = [], []
    for writer in writers:
        try:
            content = writer.write(instance, extension)
            drafts.append(
                (_lost(instance, writer.read(Source(str(path), content))), content, writer)
            )
        except InputError as error:
            refusals.append(f"{registry.name_of('format', writer)}: {error}")
    if not drafts:
        raise InputError(
            f"{path} cannot hold {instance.name}; use .json. As {' As '.join(refusals)}"
        )
    lost, content, writer = min(drafts, key=lambda draft: len(draft[0]))
    if lost and not lossy:
        what = f"the {parts.label('format', writer)} would lose {', '.join(lost)}"
        raise InputError(f"{path}: {what}. Use .json, or --lossy to write it all the same.")
    write_whole(path, content)
    return lost


def _lost(given: Instance, read: Instance) -> list[str]:
    by_name = set(read.machine_names) <= set(given.machine_names) and (
        _options(given, True) == _options(read, True)
    )
    kept = {
        "durations or machine choices": by_name or _options(given, False) == _options(read, False),
        "whether steps are ordered": given.ordered == read.ordered,
        "unused machines": given.n_machines == read.n_machines,
        "release times": np.array_equal(given.release, read.release),
        "due dates": np.array_equal(given.due, read.due),
        "weights": np.array_equal(given.weight, read.weight),
        "families": given.family_names == read.family_names,
        "waits": np.array_equal(given.wait, read.wait),
        "changeovers": given.changeovers == read.changeovers
        or _numbered_changeovers(given) == _numbered_changeovers(read),
        "downtime": given.downtime == read.downtime,
        "workers or modes": _crew(given) == _crew(read),
        "workers' downtime": given.worker_downtime == read.worker_downtime,
        "time off": given.time_off == read.time_off,
        "unlimited machines": given.unlimited == read.unlimited,
        "assemblies": np.array_equal(given.arcs, read.arcs),
        "earliest starts": np.array_equal(given.not_before, read.not_before),
        "running work": given.running == read.running,
        "named data": given.data.keys() == read.data.keys()
        and all(np.array_equal(given.by_option(name), read.by_option(name)) for name in given.data),
        "job names": given.job_names == read.job_names or _are_counters(given.job_names),
        "step names": given.step_names == read.step_names
        or all(
            _are_counters(names)
            for names in np.split(given.step_names, given.first_operation[1:-1])
        ),
        "worker names": set(given.worker_names) == set(read.worker_names)
        or _are_counters(given.worker_names),
        "machine names": by_name or _are_counters(given.machine_names),
    }
    return [what for what, is_kept in kept.items() if not is_kept]


def _numbered_changeovers(instance: Instance) -> set[Any]:
    """For formats that keep no names of jobs and machines."""
    jobs: dict[Any, int] = {name: job for job, name in enumerate(instance.job_names)}
    machines: dict[Any, int] = {
        name: machine for machine, name in enumerate(instance.machine_names)
    }
    return {
        (jobs.get(before, before), jobs.get(after, after), duration, machines.get(machine))
        for before, after, duration, machine in instance.changeovers
    }


def _options(instance: Instance, by_name: bool) -> list[Any]:
    machines = [instance.machine_names[k] if by_name else k for k in instance.machine.tolist()]
    durations = instance.duration.tolist()
    return [
        (job, sorted((machines[k], durations[k]) for k in instance.options(operation)))
        for operation, job in enumerate(instance.job.tolist())
    ]


def _crew(instance: Instance) -> Any:
    """Which options share a worker, however workers are named and numbered; and the modes."""
    by_worker = defaultdict[int, list[Any]](list)
    modes, operations = instance.mode_names, instance.owners("operation").tolist()
    for k in range(len(operations) if modes or instance.worker_names else 0):
        if (worker := int(instance.worker[k])) >= 0 or (modes and modes[k]):
            way = (operations[k], (modes and modes[k]) or "", instance.duration[k].tolist())
            by_worker[worker].append(way)
    return sorted((worker < 0, sorted(ways)) for worker, ways in by_worker.items())


def _are_counters(names: Any) -> bool:
    """Whether names say no more than positions do, as J0, J1, J2 or 1, 2, 3."""
    numbers = [re.sub("^[JMW]", "", name) for name in names]
    return any(numbers == [str(first + k) for k in range(len(numbers))] for first in (0, 1))
