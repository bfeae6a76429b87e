"""What every local search is made of: list the moves, try one, take it, remember the best."""

from typing import NamedTuple

import numpy as np
from numba import types
from numpy.typing import NDArray

from fzframework.arrays import Floats, Indices
from fzframework.kernels.calls import FLOATS, RANDOM, caller
from fzframework.kernels.graph import GRAPH, REAL_GRAPH, Graph
from fzframework.kernels.heads import connect, head, makespan, update_heads, update_tails
from fzframework.kernels.jit import inline, kernel
from fzframework.kernels.judge import FRONT, Judge, appraise, rank, write_keys
from fzframework.kernels.layout import lay_out, mend
from fzframework.kernels.moves import MOVES, Move, Moves, apply, listed, require_valid
from fzframework.kernels.points import crisp, expected, load, store
from fzframework.kernels.rng import Random, below
from fzframework.kernels.shop import REAL_SHOP, SHOP, Shop
from fzframework.kernels.timetable import Timetable, copy
from fzframework.kernels.versions import inline_once

NEIGHBOURHOOD = [
    types.none(shop, graph, MOVES, RANDOM, FLOATS)
    for shop, graph in ((SHOP, GRAPH), (REAL_SHOP, REAL_GRAPH))
]
"""For a plain shop, and for a real one."""
_call_neighbourhood = caller(*NEIGHBOURHOOD)

TRIAL = 0
"""The row of `Walk.keys` for the solution last evaluated."""
CURRENT = 1
"""The row of `Walk.keys` for the solution that the search stands on."""
BEST = 2
"""The row of `Walk.keys` for the best solution since `begin`."""
CHOSEN = 3
"""A row of `Walk.keys` that a search is free to use, as for its best neighbour so far."""

EVALUATIONS, NEIGHBOURS, ITERATIONS = range(3)


class Walk(NamedTuple):
    """The state of a search from one solution. `run_search` makes it."""

    shop: Shop
    graph: Graph
    moves: Moves
    judge: Judge
    timetable: Timetable
    """Shares its order and options with the graph, unless a variant may rewrite them."""
    random: Random
    neighbourhood: int
    neighbourhood_parameters: Floats
    keys: Floats
    """What solutions are compared by, lower first: the cost, then any tie-breaks."""
    best_order: Indices
    best_option: Indices
    counts: NDArray[np.int64]
    evaluation_limit: int
    target: float
    stop: NDArray[np.uint8]
    race: bool


class Batch(NamedTuple):
    """The solutions that a search improves in place, a row each, and what it reports of them."""

    orders: Indices
    options: Indices
    seeds: NDArray[np.uint64]
    starts: Floats
    counts: NDArray[np.int64]


@kernel
def no_moves(shop: Shop, graph: Graph, moves: Moves, random: Random, parameters: Floats) -> None:
    """The empty neighbourhood."""


@inline
def begin(walk: Walk, batch: Batch, row: int) -> None:
    """Start from a row of the batch."""
    copy(batch.orders[row], walk.graph.order)
    copy(batch.options[row], walk.graph.option)
    connect(walk.shop, walk.graph)
    walk.random[0] = batch.seeds[row]
    if not walk.judge.by_makespan:
        walk.moves.focus[0] = below(walk.random, len(walk.shop.release))
    evaluate(walk)
    for count in range(len(walk.counts)):
        walk.counts[count] = 0
    keep(walk, TRIAL, CURRENT)
    _record_best(walk)


@inline
def finish(walk: Walk, batch: Batch, row: int) -> None:
    """Write the best solution found back to its row."""
    copy(walk.best_order, batch.orders[row])
    copy(walk.best_option, batch.options[row])
    copy(walk.best_order, walk.graph.order)
    copy(walk.best_option, walk.graph.option)
    connect(walk.shop, walk.graph)
    for position in range(len(walk.best_order)):
        batch.starts[row, position] = expected(head(walk.graph, walk.best_order[position]))
    for count in range(len(walk.counts)):
        batch.counts[row, count] = walk.counts[count]
    if walk.race and walk.keys[BEST, 0] <= walk.target:
        walk.stop[0] = 1


@inline
def may_go_on(walk: Walk) -> bool:
    """Whether there is budget left, and room to improve."""
    within_budget = walk.counts[EVALUATIONS] < walk.evaluation_limit
    return bool(within_budget and walk.keys[BEST, 0] > walk.target and not walk.stop[0])


@inline
def list_moves(walk: Walk) -> int:
    """Have the neighbourhood fill `walk.moves`, and return how many it offers."""
    shop, graph, moves = walk.shop, walk.graph, walk.moves
    update_heads(graph)
    update_tails(graph)
    moves.size[0] = 0
    if not walk.judge.by_makespan:
        _turn_to_next_job(walk)
    arguments = (shop, graph, moves, walk.random, walk.neighbourhood_parameters)
    _call_neighbourhood(walk.neighbourhood, arguments)
    walk.counts[NEIGHBOURS] += moves.size[0]
    return int(moves.size[0])


@inline
def _turn_to_next_job(walk: Walk) -> None:
    """Focus on the next job whose delay would change the keys, or on the next if there is none."""
    timetable, focus, jobs = walk.timetable, walk.moves.focus, len(walk.shop.release)
    _lay_out(walk)
    for _ in range(jobs + 1):
        focus[0] = (focus[0] + 1) % jobs
        end = load(timetable.job_end, focus[0])
        store(timetable.job_end, focus[0], end * crisp(1 + 1e-6))
        revalue(walk)
        store(timetable.job_end, focus[0], end)
        for key in range(walk.keys.shape[1]):
            if lead(walk, TRIAL, CURRENT, key):
                return


@inline
def listings(walk: Walk) -> int:
    """How many lists in a row cover the neighbourhood. With a focus, each covers one job."""
    return 1 if walk.judge.by_makespan else len(walk.shop.release)


@inline
def move_at(walk: Walk, index: int) -> Move:
    """One of the listed moves, checked."""
    move = listed(walk.moves, index)
    require_valid(walk.shop, walk.graph, move)
    return move


@inline
def estimate(walk: Walk, index: int) -> float:
    """The estimated cost of a listed move. It means nothing unless `walk.judge.by_makespan`."""
    return rank(walk.judge, load(walk.moves.estimates, index))


@inline
def may_reach(walk: Walk, index: int, cost: float) -> bool:
    """Whether a listed move's estimate leaves it a chance to beat a cost, or a tie-break at it."""
    if not walk.judge.by_makespan or walk.judge.has_downtime:
        return True
    margin, rounding = cost - estimate(walk, index), 1e-12 * abs(cost)
    return bool(margin > (rounding if walk.keys.shape[1] == 1 else -rounding))


@inline
def evaluate(walk: Walk) -> None:
    """Value the graph's solution exactly, into the keys of `TRIAL`."""
    if walk.judge.by_makespan:
        update_heads(walk.graph)
        write_keys(walk.judge, makespan(walk.shop, walk.graph), walk.keys[TRIAL])
    else:
        _lay_out(walk)
        revalue(walk)
    walk.counts[EVALUATIONS] += 1


@inline
def evaluate_order(walk: Walk) -> None:
    """As `evaluate`, from `graph.order` and `graph.option` alone, for a search with no graph.

    Running operations go to the front. `walk.timetable` then holds the solution, as repaired.
    """
    mend(walk.shop, walk.timetable, walk.graph.order)
    _lay_out(walk)
    revalue(walk)
    walk.counts[EVALUATIONS] += 1


@inline
def _lay_out(walk: Walk) -> None:
    if walk.timetable.order.ctypes.data != walk.graph.order.ctypes.data:
        copy(walk.graph.order, walk.timetable.order)
        copy(walk.graph.option, walk.timetable.option)
    lay_out(walk.shop, walk.timetable)


@inline
def revalue(walk: Walk) -> None:
    """Write the keys of `TRIAL` from `walk.timetable` as it stands. It counts no evaluation."""
    appraise(walk.judge, walk.shop, walk.timetable, walk.keys[TRIAL])


@inline
def attempt(walk: Walk, move: Move, incremental: bool) -> Move:
    """Make a move and evaluate it. Then either `accept` it, or `apply` the move returned."""
    undo = apply(walk.shop, walk.graph, move)
    if not incremental:
        walk.graph.stale[0], walk.graph.stale[1] = 0, len(walk.graph.order)
    evaluate(walk)
    return undo


@inline
def accept(walk: Walk) -> bool:
    """Go on from the solution last attempted, and say whether it is the best so far."""
    keep(walk, TRIAL, CURRENT)
    walk.counts[ITERATIONS] += 1
    improved = beats(walk, CURRENT, BEST)
    if improved:
        _record_best(walk)
    return improved


@inline_once
def lead(walk: Walk, first: int, second: int, key: int) -> float:
    """By how much one row is lower than another in a key; 0 if only by rounding."""
    difference: float = walk.keys[second, key] - walk.keys[first, key]
    return difference if abs(difference) > 1e-12 * abs(walk.keys[first, key]) else 0.0


@inline_once
def beats(walk: Walk, first: int, second: int) -> bool:
    """Whether one row of keys is better than another: at the first difference, or by dominance."""
    ahead = False
    for key in range(walk.keys.shape[1]):
        difference = lead(walk, first, second, key)
        if difference < 0 or (difference > 0 and not is_front(walk)):
            return difference > 0
        ahead |= difference > 0
    return ahead


@inline
def is_front(walk: Walk) -> bool:
    """Whether the keys are the costs of several objectives, to be compared by dominance."""
    return walk.judge.mode == FRONT


@inline_once
def keep(walk: Walk, source: int, target: int) -> None:
    """Copy one row of keys to another."""
    for key in range(walk.keys.shape[1]):
        walk.keys[target, key] = walk.keys[source, key]


@inline
def _record_best(walk: Walk) -> None:
    keep(walk, CURRENT, BEST)
    copy(walk.graph.order, walk.best_order)
    copy(walk.graph.option, walk.best_option)
