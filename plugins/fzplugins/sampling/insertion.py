import math
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from fzframework import Chromosomes, Floats, Indices, ShopProblem, Solutions
from fzframework.kernels import (
    Graph,
    Random,
    Shop,
    awaited,
    below,
    disconnect,
    expected,
    inline,
    kernel,
    new_graph,
    new_random,
)
from fzplugins.sgs.insertion import by_time, find_gap, insert


@dataclass(frozen=True)
class InsertionSeeding:
    """Take operations in a random order, each to the machine and gap where it ends soonest.

    FfInsertion, of Palacios (2015). Ends are compared by expected value, and ties fall at random.
    """

    def sample(self, problem: ShopProblem, count: int, rng: Generator) -> Chromosomes:
        shop, shape = problem.arrays, (count, problem.instance.n_operations)
        orders, options = np.zeros(shape, np.uint32), np.zeros(shape, np.uint32)
        spans, ready = np.empty((2, *shape)), np.zeros(shape[1], np.uint32)
        _seed(shop, new_graph(shop), ready, orders, options, spans, new_random(rng))
        return problem.encoding.encode(Solutions(problem.instance, by_time(orders, spans), options))


@kernel
def _seed(
    shop: Shop,
    graph: Graph,
    ready: Indices,
    orders: Indices,
    options: Indices,
    spans: Floats,
    random: Random,
) -> None:
    for row in range(len(orders)):
        disconnect(graph)
        graph.marked[:] = 0
        count = len(shop.release) if shop.ordered else len(shop.job)
        for slot in range(count):
            ready[slot] = shop.first_operation[slot] if shop.ordered else slot
        for position in range(orders.shape[1]):
            slot = below(random, count)
            while not _may_come(shop, graph, ready[slot]):
                slot = (slot + 1) % count
            graph.marked[ready[slot]] = 1
            operation = orders[row, position] = ready[slot]
            option = options[row, operation] = _soonest_option(shop, graph, operation, random)
            spans[0, row, position], spans[1, row, position] = insert(
                shop, graph, operation, option
            )
            ready[slot] += 1
            if not shop.ordered or ready[slot] == shop.first_operation[shop.job[operation] + 1]:
                count -= 1
                ready[slot] = ready[count]


@inline
def _may_come(shop: Shop, graph: Graph, operation: int) -> bool:
    """Whether all that it awaits is placed, and so marked."""
    is_ready = True
    for other in awaited(shop, operation):
        is_ready &= graph.marked[other] > 0
    return is_ready


@inline
def _soonest_option(shop: Shop, graph: Graph, operation: int, random: Random) -> int:
    chosen, soonest, ties = int(shop.first_option[operation]), math.inf, 0
    for option in range(shop.first_option[operation], shop.first_option[operation + 1]):
        end = expected(find_gap(shop, graph, operation, option)[1])
        if end <= soonest:
            soonest, ties = end, ties + 1 if end == soonest else 1
            chosen = option if below(random, ties) == 0 else chosen
    return chosen
