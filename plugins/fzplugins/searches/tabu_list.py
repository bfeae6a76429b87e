"""The memory of a tabu search: until when an order of two operations may not come back.

Pairs are hashed into a small table, which stays in the cache for any size of shop. A rare collision
only makes a move tabu that need not be.
"""

import numpy as np
from numpy.typing import NDArray

from fzframework.kernels import ORDER, Graph, Move, inline

Expiry = NDArray[np.int64]
_SLOTS = 2**13


def new_expiry() -> Expiry:
    return np.zeros(_SLOTS, np.int64)


@inline
def _slot(earlier: int, later: int) -> int:
    return (earlier * 2749 + later) & (_SLOTS - 1)


@inline
def _goes_forward(graph: Graph, move: Move) -> bool:
    is_operation = move.after < len(graph.order)
    return bool(is_operation & (graph.position[move.after] > graph.position[move.operation]))


@inline
def tabu_until(expiry: Expiry, graph: Graph, move: Move) -> int:
    """The last iteration in which the move would bring back something forbidden."""
    operation, side, option, after = move
    if option != graph.option[operation]:
        return int(expiry[_slot(operation, len(graph.order) + option)])
    until, forward = 0, _goes_forward(graph, move)
    if side == ORDER:
        return _along_each_side(expiry, graph, move, forward, -1)
    passed, last = (operation, after) if forward else (after, graph.prev[side, operation])
    while passed != last:
        passed = graph.next[side, passed]
        slot = _slot(passed, operation) if forward else _slot(operation, passed)
        until = max(until, expiry[slot])
    return until


@inline
def forbid_undoing(expiry: Expiry, graph: Graph, move: Move, until: int) -> None:
    """Forbid what a move is about to give up: a machine, or its order with those it passes."""
    operation, side, option, after = move
    if option != graph.option[operation]:
        expiry[_slot(operation, len(graph.order) + graph.option[operation])] = until
        return
    forward = _goes_forward(graph, move)
    if side == ORDER:
        _along_each_side(expiry, graph, move, forward, until)
        return
    passed, last = (operation, after) if forward else (after, graph.prev[side, operation])
    while passed != last:
        passed = graph.next[side, passed]
        expiry[_slot(operation, passed) if forward else _slot(passed, operation)] = until


@inline
def _along_each_side(expiry: Expiry, graph: Graph, move: Move, forward: bool, until: int) -> int:
    """For a move in the order: look its pairs up if `until` is negative, or else forbid them."""
    operation, count, latest = move.operation, len(graph.order), 0
    edge = graph.position[move.after] if move.after < count else -1
    links = graph.next if forward else graph.prev
    for side in range(len(links)):
        passed = links[side, operation]
        while passed < count and (graph.position[passed] <= edge) == forward:
            first, second = (passed, operation) if forward else (operation, passed)
            if until < 0:
                latest = max(latest, expiry[_slot(first, second)])
            else:
                expiry[_slot(second, first)] = until
            passed = links[side, passed]
    return latest
