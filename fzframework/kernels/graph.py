"""A solution as the graph that local searches change: sequences, heads and tails.

Every job and every machine has a circular list of its operations, closed by a sentinel node. Nodes
from `len(graph.order)` on are sentinels: the jobs' first, then the machines'. A job's sentinel ends
at the job's release time, so the recurrences for heads and tails need no branch.

In a real shop the workers' sentinels follow, and a last one for the operations that have none.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import types

from fzframework.arrays import Indices, Times
from fzframework.kernels.additions import ADDITIONS
from fzframework.kernels.calls import INDEX_TABLE, INDICES, TIMES
from fzframework.kernels.jit import inline
from fzframework.kernels.lags import NOTHING, changeover, wait_after
from fzframework.kernels.points import Points, crisp, new_times, store
from fzframework.kernels.shop import Shop
from fzframework.kernels.versions import in_plain_shops, in_real_shops, inline_once, real_tuple

MACHINE = 0
"""One of an operation's two *sides*, the sequences that it belongs to: that of its machine."""
JOB = 1
"""An operation's other side: the sequence of its job. `1 - side` turns one into the other."""
WORKER = 2
"""A third side, which only the graph of a shop with workers has: `len(graph.prev)` is then 3."""


class Graph(NamedTuple):
    """A solution as a disjunctive graph: the sequences of jobs and machines, heads and tails."""

    order: Indices
    """A topological order of the operations."""
    position: Indices
    option: Indices
    prev: Indices
    """`prev[side, node]` is the node before this one on its machine, or in its job."""
    next: Indices
    duration: Times
    end: Times
    """Head plus duration: the longest path up to the end of each node."""
    rest: Times
    """Duration plus tail: the longest path from the start of each node."""
    stale: Indices
    """Ends are out of date from position `stale[0]` on, and rests before position `stale[1]`."""
    marked: Indices
    """Scratch space for repairing the order; all zero between moves."""
    held: Indices


GRAPH = types.NamedTuple([*[INDICES] * 3, *[INDEX_TABLE] * 2, *[TIMES] * 3, *[INDICES] * 3], Graph)

RealGraph = real_tuple(Graph, "real", "machine", "work", "machine_of", "changeover")
"""Also the shop's additions, each option's machine and duration, and each node's machine and
changeover. An operation's `duration` then includes its pauses, where it stands now."""
REAL_GRAPH = types.NamedTuple([*GRAPH, ADDITIONS, INDICES, TIMES, INDICES, TIMES], RealGraph)


def new_graph(shop: Shop) -> Graph:
    """Allocate a graph for this shop, with no solution in it yet. Call it from Python."""
    operations, jobs = len(shop.job), len(shop.release)
    real = getattr(shop, "real", None)
    nodes = len(real.wait) if real else operations + jobs + shop.n_machines
    sides = 3 if real and real.n_workers else 2
    end = new_times(nodes)
    end[operations : operations + jobs] = shop.release[:, None]
    graph = Graph(
        order=np.zeros(operations, np.uint32),
        position=np.zeros(nodes, np.uint32),
        option=np.zeros(operations, np.uint32),
        prev=np.zeros((sides, nodes), np.uint32),
        next=np.zeros((sides, nodes), np.uint32),
        duration=new_times(nodes),
        end=end,
        rest=new_times(nodes),
        stale=np.zeros(2, np.uint32),
        marked=np.zeros(nodes, np.uint32),
        held=np.zeros(operations, np.uint32),
    )
    by_node = (np.zeros(nodes, np.uint32), new_times(nodes))
    return RealGraph(*graph, real, shop.machine, shop.duration, *by_node) if real else graph


@inline
def job_sentinel(shop: Shop, job: int) -> int:
    """The node before a job's first operation and after its last."""
    return len(shop.job) + job


@inline
def machine_sentinel(shop: Shop, machine: int) -> int:
    """The node before a machine's first operation and after its last."""
    return len(shop.job) + len(shop.release) + machine


@inline
def worker_sentinel(shop: Shop, worker: int) -> int:
    """The node before a worker's first operation and after the last."""
    return machine_sentinel(shop, shop.n_machines + worker)


@inline
def link_to_nobody(graph: Graph, operation: int) -> None:
    graph.prev[WORKER, operation] = graph.next[WORKER, operation] = len(graph.position) - 1


@inline_once
def link(graph: Graph, side: int, operation: int, after: int) -> None:
    """Insert an operation into a sequence, behind the node `after`. No head is updated."""
    following = graph.next[side, after]
    graph.prev[side, operation], graph.next[side, operation] = after, following
    graph.next[side, after] = graph.prev[side, following] = operation
    _note_changeover(graph, side, operation)
    _note_changeover(graph, side, following)


@inline_once
def unlink(graph: Graph, side: int, operation: int) -> None:
    """Take an operation out of a sequence. It keeps its own links, so `link` can put it back."""
    preceding, following = graph.prev[side, operation], graph.next[side, operation]
    graph.next[side, preceding], graph.prev[side, following] = following, preceding
    _note_changeover(graph, side, following)


@in_plain_shops
def _note_changeover(graph: Graph, side: int, node: int) -> None:
    pass


@in_real_shops(_note_changeover)
def _note_real_changeover(graph: Any, side: int, node: int) -> None:
    if side == MACHINE:
        if node < len(graph.order):  # No changeover leads to a sentinel, on whichever machine.
            graph.machine_of[node] = graph.machine[graph.option[node]]
        store(graph.changeover, node, lag(graph, MACHINE, graph.prev[MACHINE, node], node))


@in_plain_shops
def lag(graph: Graph, side: int, earlier: int, later: int) -> Points:
    """The changeover or the wait between two nodes, if one followed the other in its sequence."""
    return crisp(NOTHING)


@in_real_shops(lag)
def _lag(graph: Any, side: int, earlier: int, later: int) -> Points:
    if side == JOB:
        return wait_after(graph, earlier)
    if side == WORKER:
        return crisp(NOTHING)
    return changeover(graph, graph.machine_of[np.uint64(later)], earlier, later)


@inline
def disconnect(graph: Graph) -> None:
    """Empty every sequence."""
    for sentinel in range(len(graph.order), len(graph.position)):
        for side in range(len(graph.prev)):
            graph.prev[side, sentinel] = graph.next[side, sentinel] = sentinel
    for operation in range(len(graph.order) if len(graph.prev) > WORKER else 0):
        link_to_nobody(graph, operation)
