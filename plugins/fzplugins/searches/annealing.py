import math
from dataclasses import dataclass
from typing import ClassVar

import fzframework as fz
from fzframework.kernels import (
    CURRENT,
    TRIAL,
    Batch,
    Walk,
    accept,
    apply,
    attempt,
    begin,
    below,
    finish,
    inline,
    kernel,
    lead,
    list_moves,
    listings,
    may_go_on,
    may_reach,
    move_at,
    uniform,
)
from fzplugins.neighbourhoods.fitting import all_arcs


@dataclass(frozen=True)
class Annealing:
    """Simulated annealing: take a random neighbour, even a worse one at times (Fortemps, 1997).

    The temperature falls geometrically over `steps` trials, by default 2,000 for each operation,
    from `hot` to `cold` times the present cost. `bound` and `incremental` are as in hill-climbing.
    Unless it is given, the neighbourhood fits the shop: with a choice of machines, `n-ap`.
    """

    ranges: ClassVar = {"hot": (0.004, 0.1), "cold": (0.0002, 0.004)}
    unfit_for: ClassVar = ("variants",)
    neighbourhood: fz.Slot[fz.Neighbourhood] = fz.Slot("neighbourhood", "h", fitting=all_arcs)
    steps: int | None = None
    hot: float = 0.015
    cold: float = 0.001
    bound: bool = True
    incremental: bool = True

    def __post_init__(self) -> None:
        if self.steps is not None:
            fz.require_count("steps", self.steps)
        fz.require_between("cold", self.cold, 1e-12)
        fz.require_between("hot", self.hot, self.cold)
        fz.require_flag("bound", self.bound)
        fz.require_flag("incremental", self.incremental)

    def improve(
        self, problem: fz.ShopProblem, solutions: fz.Solutions, effort: fz.Effort
    ) -> fz.Improvement:
        steps = int(self.steps or 2000 * problem.instance.n_operations)
        cooling = (self.cold / self.hot) ** (1 / steps)
        settings = (steps, float(self.hot), cooling, self.bound, self.incremental)
        return fz.run_search(_anneal, problem, self.neighbourhood, solutions, effort, *settings)


@kernel
def _anneal(
    walk: Walk, batch: Batch, steps: int, hot: float, cooling: float, bound: bool, incremental: bool
) -> None:
    for row in range(len(batch.seeds)):
        begin(walk, batch, row)
        temperature, count, trials_left, empty = hot, 0, 0, 0
        for _ in range(steps):
            if not may_go_on(walk) or empty > 8 * listings(walk):
                break
            if trials_left == 0:  # A list may cover only part of the neighbourhood, so renew it.
                count = trials_left = list_moves(walk)
                empty = 0 if count else empty + 1
            if count:
                moved = _try(walk, below(walk.random, count), temperature, bound, incremental)
                trials_left = 0 if moved else trials_left - 1
            temperature *= cooling
        finish(walk, batch, row)


@inline
def _try(walk: Walk, index: int, temperature: float, bound: bool, incremental: bool) -> bool:
    # Drawing the worst acceptable cost first lets the bound refuse a move without evaluating it.
    allowance, cost = -temperature * math.log(1 - uniform(walk.random)), walk.keys[CURRENT, 0]
    if bound and not may_reach(walk, index, cost + allowance * abs(cost)):
        return False
    undo = attempt(walk, move_at(walk, index), incremental)
    if _is_acceptable(walk, allowance):
        accept(walk)
        return True
    apply(walk.shop, walk.graph, undo)
    return False


@inline
def _is_acceptable(walk: Walk, allowance: float) -> bool:
    """Whether the first key that differs is worse by no more than a share of itself."""
    for key in range(walk.keys.shape[1]):
        loss = lead(walk, CURRENT, TRIAL, key)
        if loss != 0:
            return bool(loss <= allowance * abs(walk.keys[CURRENT, key]))
    return True
