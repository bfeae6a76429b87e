"""Changeovers, waits, downtime, workers and assemblies as tables for kernels."""

from typing import Any, NamedTuple

import numpy as np
from numba import types

from fzframework.arrays import Floats, Indices, Integers, Times
from fzframework.kernels.calendars import CALENDARS, Calendars, new_calendars
from fzframework.kernels.calls import FLOATS, INDICES, INTEGERS, TIMES
from fzframework.kernels.points import new_times
from fzframework.model import fuzzy
from fzframework.model.instance import Instance

_SMALL_TABLE = 2**18
_SLOTS_A_ROW = 8
"""A table with a slot for every key may be small, or this many times the changeovers given."""

_FORBIDDING = 10 * fuzzy.LARGEST_TIME
"""The changeover into a running operation, so that no search puts another before it."""


class Additions(NamedTuple):
    """A changeover's *key* is the sum of its machine's, its first node's and its second node's.

    Machines with no changeovers of their own have the key 0. A sentinel's family is 0, and those
    that no changeover names are 1. As a second node, a running operation has the last family.
    """

    machine_key: Integers
    from_key: Integers
    to_key: Integers
    keys: Integers
    """The keys of `rows`, in order; or none, if `rows` has a slot for every key."""
    rows: Indices
    """Rows of `changeover`. The first of those is zero, and the last forbids a pair."""
    changeover: Times
    """What searches plan with, like `Shop.duration`."""
    given_changeover: Times
    wait: Floats
    not_before: Floats
    """By node."""
    calendars: Calendars
    is_running: Indices
    """By operation."""
    worker: Integers
    calendar: Indices
    """By option."""
    awaited: Indices
    awaiting: Indices
    """As `listing` makes them."""
    n_workers: int
    has_assemblies: bool
    awaits: bool
    """Whether any operation awaits another, or a time."""
    has_changeovers: bool
    has_downtime: bool
    has_running: bool
    has_timing: bool
    """Whether a variant times the operations."""


ADDITIONS = types.NamedTuple(
    [
        *[INTEGERS] * 4,
        INDICES,
        TIMES,
        TIMES,
        FLOATS,
        FLOATS,
        CALENDARS,
        INDICES,
        INTEGERS,
        *[INDICES] * 3,
        types.int64,
        *[types.boolean] * 6,
    ],
    Additions,
)


def new_additions(instance: Instance, ranked: bool = False, timed: bool = False) -> Additions:
    times, count = instance.changeover_times, instance.n_operations
    planned, given = new_times(len(times) + 1), new_times(len(times) + 1)
    given[:-1], given[-1] = times, _FORBIDDING
    planned[:] = fuzzy.expected(given)[:, None] if ranked else given
    nodes = count + instance.n_jobs + instance.n_machines + len(instance.worker_names) + 1
    calendars, calendar = new_calendars(instance)
    return Additions(
        **_lookup(instance, nodes - count),
        calendars=calendars,
        calendar=calendar,
        changeover=planned,
        given_changeover=given,
        wait=np.pad(instance.wait, (0, nodes - count)),
        not_before=np.pad(instance.not_before, (0, nodes - count)),
        is_running=np.isin(range(count), instance.running).astype(np.uint32),
        worker=instance.worker.copy(),
        awaited=listing(instance.arcs[:, ::-1], nodes),
        awaiting=listing(instance.arcs, nodes),
        n_workers=len(instance.worker_names) * ("workers" in instance.additions),
        has_assemblies=bool(instance.after),
        awaits=bool(instance.after or instance.not_before.any()),
        has_changeovers=len(times) > 1,
        has_downtime="downtime" in instance.additions,
        has_running=bool(instance.running),
        has_timing=timed,
    )


def listing(pairs: Integers, count: int) -> Indices:
    """A table in which `table[table[k] : table[k + 1]]` has the partners of k."""
    first = np.append(0, np.bincount(pairs[:, 0], minlength=count).cumsum()) + count + 1
    return np.append(first, pairs[pairs[:, 0].argsort(kind="stable"), 1]).astype(np.uint32)


def _lookup(instance: Instance, sentinels: int) -> dict[str, Any]:
    listed = instance.changeovers
    named = sorted({name for row in listed for name in row[:2] if name is not None})
    family = {None: 0} | {name: number for number, name in enumerate(named, 2)}
    own_tables = sorted({row.machine for row in listed if row.machine is not None})
    table, width = {name: number for number, name in enumerate([None, *own_tables])}, len(named) + 3
    row_of = {tuple(time): row for row, time in enumerate(instance.changeover_times.tolist())}

    keys = np.array(
        [(table[r[3]] * width + family[r[0]]) * width + family[r[1]] for r in listed], int
    )
    rows = np.array([row_of[row.duration] for row in listed], np.uint32)
    if instance.running:
        keys = np.append(keys, np.arange(2, width) * width - 1)
        rows = np.append(rows, np.full(width - 2, len(row_of), np.uint32))
    if len(table) * width**2 <= max(_SMALL_TABLE, _SLOTS_A_ROW * len(listed)):
        slots = np.zeros((len(table), width**2), np.uint32)
        slots[:, keys[keys < width**2]] = rows[keys < width**2]
        slots.ravel()[keys] = rows
        keys, rows = keys[:0], slots.ravel()
    else:
        keys, rows = np.sort(keys), rows[keys.argsort()]
    families = [family.get(instance.family(k), 1) for k in range(instance.n_operations)]
    to_key = np.pad(families, (0, sentinels))
    from_key, to_key[list(instance.running)] = to_key * width, width - 1
    return {
        "machine_key": np.array([table.get(name, 0) for name in instance.machine_names]) * width**2,
        "from_key": from_key,
        "to_key": to_key,
        "keys": keys,
        "rows": rows,
    }
