from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from fzframework import (
    Generation,
    Indices,
    Integers,
    Pool,
    ShopProblem,
    Solutions,
    require_between,
    require_flag,
)
from fzframework.kernels import kernel


@dataclass(frozen=True)
class Diverse:
    """Keep the best that are far enough apart, less far as the budget runs out.

    After Constantino and Segura (2022). The distance starts at `spacing` times the mean distance in
    the population, and falls to zero. With `anchored` that is the first population, so the rest
    cannot drift together early. When no one is far enough, the farthest survives.
    """

    spacing: float = 0.5
    anchored: bool = False

    def __post_init__(self) -> None:
        require_between("spacing", self.spacing, 0)
        require_flag("anchored", self.anchored)

    def replace(self, problem: ShopProblem, generation: Generation, rng: Generator) -> Pool:
        everyone = generation.children + generation.population
        everyone = everyone[everyone.order()]
        distance = usual = _distances(problem.encoding.decode(everyone.chromosomes))
        if self.anchored and generation.founders:
            usual = _distances(problem.encoding.decode(generation.founders.chromosomes))
        least = self.spacing * usual.mean() * (1 - generation.progress)
        survivors, nearest = [0], distance[0].copy()
        while len(survivors) < len(generation.population):
            nearest[survivors[-1]] = -1
            far = nearest > least
            survivors.append(int(far.argmax() if far.any() else nearest.argmax()))
            nearest = np.minimum(nearest, distance[survivors[-1]])
        return everyone[np.array(survivors)]


def _distances(solutions: Solutions) -> Integers:
    """Between each two solutions: how far operations have moved in their machines and jobs."""
    instance, machines = solutions.instance, solutions.machines()
    sequences = (
        [machines]
        if instance.ordered
        else [machines, np.broadcast_to(instance.job, machines.shape)]
    )
    places = np.hstack([_places(solutions.orders, sequence) for sequence in sequences])
    distances = np.zeros((len(solutions),) * 2, int)
    _compare(places, machines.astype(np.int32, order="C"), distances)
    return distances


def _places(orders: Indices, sequence: Integers) -> Integers:
    """How many come before each operation in the sequence that it belongs to."""
    places = np.empty(orders.shape, np.int32)
    lengths = np.zeros((len(orders), sequence.max() + 1), np.int32)
    _count(orders, sequence.astype(np.int32, order="C"), lengths, places)
    return places


@kernel
def _count(orders: Indices, sequence: Integers, lengths: Integers, places: Integers) -> None:
    for row in range(len(orders)):
        for operation in orders[row]:
            places[row, operation] = lengths[row, sequence[row, operation]]
            lengths[row, sequence[row, operation]] += 1


@kernel
def _compare(places: Integers, machines: Integers, distances: Integers) -> None:
    """An operation on another machine counts one more."""
    for one in range(len(places)):
        for other in range(one):
            total = 0
            for column in range(places.shape[1]):
                total += abs(places[one, column] - places[other, column])
            for column in range(machines.shape[1]):
                total += machines[one, column] != machines[other, column]
            distances[one, other] = distances[other, one] = total
