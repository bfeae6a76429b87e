"""Matching an earlier plan to a shop by names, since jobs may have come or gone."""

import os

import numpy as np

from fzframework.errors import InputError
from fzframework.io.result_files import is_table, read_document
from fzframework.io.schedule_tables import planned_rows
from fzframework.io.source import Source
from fzframework.model.changes import MACHINE, OPTION, PLACE
from fzframework.model.crew import Option, fits
from fzframework.model.data import Data
from fzframework.model.instance import Instance
from fzframework.model.schedule import Schedule

_WAY = ("machine_name", "worker_name", "mode")


def with_plan(instance: Instance, plan: str | os.PathLike[str] | Schedule) -> Instance:
    """Of a Pareto front, the first schedule counts."""
    if isinstance(plan, Schedule) or not is_table(plan):
        rows = plan if isinstance(plan, Schedule) else read_document(plan).solutions[0]
        names = [
            (row.job_name, row.step_name, Option(*(getattr(row, name, None) for name in _WAY)))
            for row in rows.operations
        ]
    else:
        names = list(planned_rows(Source.read(plan)))
    machines = {name: machine for machine, name in enumerate(instance.machine_names)}
    operations: dict[tuple[str | None, ...], int] = {}
    for option, operation in enumerate(instance.owners("operation").tolist()):
        job = instance.job_names[instance.job[operation]]
        operations[job, instance.step_names[operation]] = operation
        operations.setdefault(
            (job, None, instance.machine_names[instance.machine[option]]), operation
        )
    found = np.full((2, instance.n_operations), -1.0)
    agrees = np.zeros(len(instance.machine))
    for place, (job_name, step, way) in enumerate(names):
        if (key := (job_name, step) if step else (job_name, None, way.machine)) in operations:
            found[:, operations[key]] = place, machines.get(way.machine, -1)
            for option in instance.options(operations[key]):
                agrees[option] = fits(way, instance.option(option))
    if found.max() < 0:
        raise InputError(f"{plan}: the plan has none of the operations of {instance.name}.")
    planned = {PLACE: Data("operation", found[0]), MACHINE: Data("operation", found[1])}
    if instance.worker_names or instance.mode_names:
        planned[OPTION] = Data("option", agrees)
    return instance.replace(data={**instance.data, **planned})
