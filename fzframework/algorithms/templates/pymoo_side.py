"""Where a template meets pymoo: its keywords, populations and evaluators."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

import numpy as np
from pymoo.core.evaluator import Evaluator
from pymoo.core.population import Population
from pymoo.util.display.multi import MultiObjectiveOutput
from pymoo.util.display.single import SingleObjectiveOutput

from fzframework.algorithms.templates.budgeted import Budgeted
from fzframework.arrays import Chromosomes
from fzframework.errors import CompositionError, unknown
from fzframework.search.pool import Pool
from fzframework.search.problem import ShopProblem

_SETUP_KEYWORDS = (
    *("seed", "workers", "termination", "callback", "save_history", "output", "display"),
    *("archive", "evaluator", "return_least_infeasible"),
)


class PymooSide(Budgeted):
    """Shows pymoo a state that is kept in arrays. A `Population` is built only when asked for."""

    def __init__(self) -> None:
        super().__init__(output=SingleObjectiveOutput())
        self.output: Any
        self.archive: Any
        self.pool: Pool | None = None

    def setup(self, problem: ShopProblem, **keywords: Any) -> Any:
        for keyword in keywords.keys() - {*_SETUP_KEYWORDS, "verbose", "progress"}:
            raise CompositionError(unknown("keyword", keyword, _SETUP_KEYWORDS))
        if problem.aim == "front":
            self.output = MultiObjectiveOutput()
        return super().setup(problem, **keywords)

    def _set_optimum(self) -> None:
        if self.archive is not None:
            self.archive = self.archive.add(self.pop)

    # pymoo assigns to these two when it starts; they are derived here, so that is ignored.
    pop = property(lambda self: _as_population(self.pool, self.problem), lambda self, _: None)
    opt = property(lambda self: _as_population(self.best, self.problem), lambda self, _: None)


class RunEvaluator(Evaluator):
    """Reads chromosomes as the run does, since the caller's problem may lack a recipe's scheme."""

    def __init__(self, problem: ShopProblem, score: Callable[[Chromosomes], Pool]) -> None:
        super().__init__()
        self.problem, self.score = problem, score

    def _eval(self, problem: Any, pop: Population, *arguments: Any, **keywords: Any) -> None:
        alike = ("instance", "objective_names", "maximum", "ranking", "variants", "constraints")
        if isinstance(problem, ShopProblem) and all(
            getattr(problem, name) == getattr(self.problem, name) for name in alike
        ):
            mark_evaluated(pop, self.score(pop.get("X")), problem)
        else:
            super()._eval(problem, pop, *arguments, **keywords)


def require_own_evaluation(problem: ShopProblem, evaluator: Evaluator | None) -> None:
    """Templates and local searches evaluate in kernels, which pymoo's hooks would never see."""
    advice = "Write an objective instead, or set F yourself between ask and tell."
    if type(problem)._evaluate is not ShopProblem._evaluate:
        name = type(problem).__name__
        raise CompositionError(f"Our algorithms would bypass {name}._evaluate. {advice}")
    if evaluator and (type(evaluator) is not Evaluator or evaluator.callback):
        raise CompositionError(f"Our algorithms would bypass the evaluator given. {advice}")


def as_told(problem: ShopProblem, evaluated: Pool, infills: Population) -> Pool:
    """A pool with the costs that a caller set between ask and tell. Its tie-breaks stay."""
    if not (told := infills.get("F")).size:
        return evaluated
    costs = np.reshape(told, evaluated.costs.shape).astype(float)
    leading = problem.criteria.keys_of(costs)
    keys = np.hstack([leading, evaluated.keys[:, leading.shape[1] :]])
    keys = np.where(evaluated.violations[:, None] > 0, evaluated.keys, keys)
    return replace(evaluated, costs=costs, keys=keys)


def mark_evaluated(individuals: Iterable[Any], pool: Pool, problem: ShopProblem) -> None:
    """Give pymoo's individuals the values of a pool."""
    violations = pool.violations[:, None][:, : problem.n_ieq_constr]
    for individual, costs, violation in zip(individuals, pool.costs, violations, strict=True):
        individual.F, individual.G, individual.CV = costs, violation, None
        individual.evaluated.update("FGH")


def _as_population(pool: Pool | None, problem: ShopProblem) -> Population | None:
    if pool is None:
        return None
    mark_evaluated(population := Population.new("X", pool.chromosomes), pool, problem)
    return population
