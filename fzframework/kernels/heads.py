"""Heads and tails: the longest paths of a graph.

Changeovers and waits are lengths on its arcs, and what an operation awaits counts on its job's
side. Pauses for downtime count as part of an operation's duration where it stands now, so heads are
exact, while tails take the pauses to stay as they are.
"""

from typing import Any

import numpy as np

from fzframework.arrays import Index
from fzframework.kernels.crew import awaited, awaiting, calendar_of, worker_of
from fzframework.kernels.graph import (
    JOB,
    MACHINE,
    WORKER,
    Graph,
    disconnect,
    job_sentinel,
    link,
    machine_sentinel,
    worker_sentinel,
)
from fzframework.kernels.jit import inline, kernel
from fzframework.kernels.lags import end_of_work, not_before, wait_after
from fzframework.kernels.points import Points, any_below, crisp, load, maximum, store
from fzframework.kernels.shop import Shop
from fzframework.kernels.versions import in_plain_shops, in_real_shops


@in_plain_shops
def arrival(graph: Graph, side: Index, node: Index) -> Points:
    """When the node before it on one side lets a node start; for a job's sentinel, its end."""
    return load(graph.end, graph.prev[side, node])


@in_real_shops(arrival)
def _arrival(graph: Any, side: int, node: int) -> Points:
    earlier = graph.prev[side, node]
    if side != JOB:
        end = load(graph.end, earlier)
        return end + load(graph.changeover, node) if side == MACHINE else end
    ready = load(graph.end, earlier) + wait_after(graph, earlier)
    if graph.real.awaits:
        ready = not_before(graph, node, ready)
        for other in awaited(graph, node):
            ready = maximum(ready, load(graph.end, other) + wait_after(graph, other))
    return ready


@in_plain_shops
def departure(graph: Graph, side: int, node: int) -> Points:
    """The longest path from the end of a node that goes on along one side."""
    return load(graph.rest, graph.next[side, node])


@in_real_shops(departure)
def _departure(graph: Any, side: int, node: int) -> Points:
    later = graph.next[side, node]
    rest = load(graph.rest, later)
    if side != JOB:
        return rest + load(graph.changeover, later) if side == MACHINE else rest
    if graph.real.has_assemblies:
        for other in awaiting(graph, node):
            rest = maximum(rest, load(graph.rest, other))
    return rest + wait_after(graph, node)


@in_plain_shops
def has_workers(graph: Graph) -> bool:
    return False


@in_real_shops(has_workers)
def _has_workers(graph: Any) -> bool:
    return bool(graph.real.n_workers > 0)


@inline
def head(graph: Graph, operation: int) -> Points:
    """The earliest start of an operation, but for downtime."""
    start = maximum(arrival(graph, MACHINE, operation), arrival(graph, JOB, operation))
    if has_workers(graph):
        start = maximum(start, load(graph.end, graph.prev[WORKER, operation]))
    return start


@inline
def tail(graph: Graph, operation: int) -> Points:
    """The work that must follow an operation."""
    rest = maximum(departure(graph, MACHINE, operation), departure(graph, JOB, operation))
    if has_workers(graph):
        rest = maximum(rest, load(graph.rest, graph.next[WORKER, operation]))
    return rest


@in_plain_shops
def update_end(graph: Graph, operation: int) -> None:
    """Compute an operation's end from those of the two nodes before it."""
    store(graph.end, operation, head(graph, operation) + load(graph.duration, operation))


@in_real_shops(update_end)
def _update_end(graph: Any, operation: int) -> None:
    start = head(graph, operation)
    if graph.real.has_downtime:
        option, free = graph.option[operation], load(graph.end, graph.prev[MACHINE, operation])
        machine, work = graph.machine[option], load(graph.work, option)
        set_up = end_of_work(graph, machine, free, load(graph.changeover, operation))
        end = end_of_work(graph, calendar_of(graph, option), maximum(start, set_up), work)
        store(graph.duration, operation, maximum(end - start, work))
        graph.stale[1] = len(graph.order)
    store(graph.end, operation, start + load(graph.duration, operation))


@inline
def update_heads(graph: Graph) -> None:
    for position in range(graph.stale[0], len(graph.order)):
        update_end(graph, graph.order[np.uint64(position)])
    graph.stale[0] = len(graph.order)


@inline
def update_tails(graph: Graph) -> None:
    for position in range(graph.stale[1] - 1, -1, -1):
        operation = graph.order[np.uint64(position)]
        store(graph.rest, operation, tail(graph, operation) + load(graph.duration, operation))
    graph.stale[1] = 0


@in_plain_shops
def makespan(shop: Shop, graph: Graph) -> Points:
    """The length of the longest path, point by point. The heads must be up to date."""
    end = crisp(0.0)
    for machine in range(shop.n_machines):
        last = graph.prev[MACHINE, np.uint64(machine_sentinel(shop, machine))]
        end = maximum(end, load(graph.end, last))
    return end


@in_real_shops(makespan)
def _makespan(shop: Shop, graph: Graph) -> Points:
    end = crisp(0.0)
    for job in range(len(shop.release)):
        end = maximum(end, arrival(graph, JOB, np.uint64(job_sentinel(shop, job))))
    return end


@inline
def may_lead_to(graph: Graph, source: int, target: int) -> bool:
    """False only if there is surely no path from one node to the other.

    A path would make the target end later than the source, and leave the source more to do, at
    every point. This sharpens the test of Balas and Vazacopoulos (1998), and holds for zero
    durations too. Rounding is monotone, so it cannot hide a path.
    """
    count = len(graph.order)
    end = load(graph.end, source) + load(graph.duration, target)
    rest = load(graph.rest, target) + load(graph.duration, source)
    return bool(
        (source == target)
        | (source < count)
        & (target < count)
        & (graph.position[source] < graph.position[target])
        & (not any_below(load(graph.end, target), end))
        & (not any_below(load(graph.rest, source), rest))
    )


@kernel
def connect(shop: Shop, graph: Graph) -> None:
    """Build the sequences, heads and tails from `graph.order` and `graph.option`."""
    disconnect(graph)
    for position in range(len(graph.order)):
        operation = graph.order[position]
        option = graph.option[operation]
        graph.position[operation] = position
        store(graph.duration, operation, load(shop.duration, option))
        machine = machine_sentinel(shop, shop.machine[option])
        job = job_sentinel(shop, shop.job[operation])
        link(graph, MACHINE, operation, graph.prev[MACHINE, machine])
        link(graph, JOB, operation, graph.prev[JOB, job])
        worker = worker_of(shop, option)
        if worker >= 0:
            link(graph, WORKER, operation, graph.prev[WORKER, worker_sentinel(shop, worker)])
    graph.stale[0], graph.stale[1] = 0, len(graph.order)
    update_heads(graph)
    update_tails(graph)
