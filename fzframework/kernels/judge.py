"""How kernels value a solution: through the problem's objectives and its ranking."""

from typing import Any, NamedTuple

import numpy as np
from numba import types
from numpy.typing import NDArray

from fzframework.arrays import Floats, Indices, Times
from fzframework.kernels.calls import FLOATS, Kernel, caller
from fzframework.kernels.jit import inline, kernel
from fzframework.kernels.layout import lay_out, violation
from fzframework.kernels.points import POINTS, Points, crisp, load, store, total
from fzframework.kernels.shop import REAL_SHOP, SHOP, Shop
from fzframework.kernels.timetable import REAL_TIMETABLE, TIMETABLE, Timetable, copy
from fzframework.kernels.versions import is_real

OBJECTIVE = POINTS(SHOP, TIMETABLE, FLOATS), POINTS(REAL_SHOP, REAL_TIMETABLE, FLOATS)
"""For a plain shop, and for a real one."""
RANKING = types.float64(POINTS, FLOATS)
_call_objective, _call_ranking = caller(*OBJECTIVE), caller(RANKING)

SINGLE, GOALS, FRONT, WEIGHTED = range(4)

INFEASIBLE = 2.0**100
"""Above every cost. The first key of a solution with a violation v is this times 1 + v."""
TOLERANCE = 1e-9
"""A violation this small, for each unit of its bound, is only rounding."""


class Judge(NamedTuple):
    """Made by `ShopProblem.judge`. Parts pass it on, and do not look inside."""

    objectives: NDArray[np.int64]
    """The addresses of the objectives, then of their guides, and then of the constraints."""
    objective_parameters: Floats
    first_parameter: NDArray[np.int64]
    signs: Floats
    mode: int
    numbers: Floats
    """Targets, or weights: see `Criteria`."""
    width: int
    """The number of keys."""
    weights: Times
    """A linear ranking's weights: a row for the index, and one for each tie-break."""
    ranking: int
    """The address of a ranking that is not linear, or 0."""
    ranking_parameters: Floats
    by_makespan: bool
    """Whether the cost is the index of the graph's makespan, so that estimates apply."""
    has_downtime: bool
    """If so, no estimate is a bound."""
    limits: Floats
    """For each constraint, a row of its objective's sign and its bound as a cost."""
    is_constrained: bool


@inline
def rank(judge: Judge, time: Points) -> float:
    """The ranking's index of a time."""
    if judge.ranking:
        return float(_call_ranking(judge.ranking, (time, judge.ranking_parameters)))
    return total(time * load(judge.weights, 0))


@inline
def measure(judge: Judge, shop: Shop, timetable: Timetable, objective: int) -> Points:
    first = judge.first_parameter
    parameters = judge.objective_parameters[first[objective] : first[objective + 1]]
    value: Points = _call_objective(judge.objectives[objective], (shop, timetable, parameters))
    return value


def packed_objective(problem: Any, objective: Any) -> Floats:
    """An objective's kernel as numbers, for another objective to have among its parameters."""
    own = objective.kernel(problem)
    return np.append(own.address(OBJECTIVE[is_real(problem.arrays)]), own.numbers())


@inline
def objective_value(shop: Shop, timetable: Timetable, packed: Floats) -> Points:
    """The value of an objective from `packed_objective`."""
    value: Points = _call_objective(int(packed[0]), (shop, timetable, packed[1:]))
    return value


@inline
def write_keys(judge: Judge, value: Points, keys: Floats) -> None:
    """Write what a single objective's value is sorted by: its index, then the tie-breaks."""
    keys[0] = judge.signs[0] * rank(judge, value)
    for key in range(1, len(judge.weights)):
        keys[key] = judge.signs[0] * total(value * load(judge.weights, key))


@kernel
def appraise(judge: Judge, shop: Shop, timetable: Timetable, keys: Floats) -> None:
    """Write the keys of a solution that is laid out."""
    count, valued = len(judge.signs), len(judge.objectives) - len(judge.limits)
    width = len(keys) - (judge.is_constrained and judge.mode != FRONT)
    keys[len(keys) - 1] = keys[0] = 0
    for objective in range(valued):
        value = measure(judge, shop, timetable, objective)
        if objective >= count:
            keys[width - valued + objective] = rank(judge, value)
        elif judge.mode == SINGLE:
            write_keys(judge, value, keys)
        else:
            cost = judge.signs[objective] * rank(judge, value)
            if judge.mode == GOALS:
                keys[objective], keys[count + objective] = max(cost, judge.numbers[objective]), cost
            elif judge.mode == FRONT:
                keys[objective] = cost
            else:
                keys[0] += judge.numbers[objective] * cost
    if judge.is_constrained:
        _penalise(judge, shop, timetable, keys)


@kernel
def _penalise(judge: Judge, shop: Shop, timetable: Timetable, keys: Floats) -> None:
    """Put any violation before the keys, or on a front in place of each."""
    excess, first = violation(shop, timetable), len(judge.objectives) - len(judge.limits)
    excess = excess if excess > TOLERANCE else 0.0
    for row in range(len(judge.limits)):
        sign, bound = judge.limits[row, 0], judge.limits[row, 1]
        over = sign * rank(judge, measure(judge, shop, timetable, first + row)) - bound
        excess += over if over > TOLERANCE * max(abs(bound), 1.0) else 0.0
    if excess:
        for key in range(len(keys) - 1, -1, -1):
            keys[key] = keys[key - 1] if key and judge.mode != FRONT else INFEASIBLE * (1 + excess)


@kernel
def measure_all(
    judge: Judge, shop: Shop, timetable: Timetable, orders: Indices, options: Indices, values: Times
) -> None:
    """Decode each solution once. Write every kernel's value, and then the timing's violation."""
    for row in range(len(orders)):
        copy(orders[row], timetable.order)
        copy(options[row], timetable.option)
        lay_out(shop, timetable)
        for objective in range(len(judge.objectives)):
            store(values[row], objective, measure(judge, shop, timetable, objective))
        store(values[row], len(judge.objectives), crisp(violation(shop, timetable)))


def rank_all(ranking: Kernel, times: Times) -> Floats:
    """The index of each time by a jitted ranking, so that `index` need not repeat the formula."""
    rows = np.array(times, np.float64, order="C").reshape(-1, 4)
    indices = np.empty(len(rows))
    _rank_rows(ranking.address(RANKING), ranking.numbers(), rows, indices)
    return indices.reshape(np.shape(times)[:-1])


@kernel
def _rank_rows(address: int, parameters: Floats, times: Times, indices: Floats) -> None:
    for row in range(len(times)):
        indices[row] = _call_ranking(address, (load(times, row), parameters))
