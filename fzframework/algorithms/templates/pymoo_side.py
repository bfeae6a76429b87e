"""Where a template meets pymoo: its keywords, populations and evaluators."""

from collections.abc import Callable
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
    pop = property(lambda self: _as_population(self.pool), lambda self, _: None)
    opt = property(lambda self: _as_population(self.best), lambda self, _: None)


class RunEvaluator(Evaluator):
    """Reads chromosomes as the run does, since the caller's problem may lack a recipe's scheme."""

    def __init__(self, problem: ShopProblem, score: Callable[[Chromosomes], Pool]) -> None:
        super().__init__()
        self.problem, self.score = problem, score

    def _eval(self, problem: Any, pop: Population, *arguments: Any, **keywords: Any) -> None:
        alike = ("instance", "objective_names", "maximum", "ranking")
        if isinstance(problem, ShopProblem) and all(
            getattr(problem, name) == getattr(self.problem, name) for name in alike
        ):
            _mark_evaluated(pop.set("F", self.score(pop.get("X")).costs))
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
    keys = problem.criteria.keys_of(costs)
    return replace(
        evaluated, costs=costs, keys=np.hstack([keys, evaluated.keys[:, keys.shape[1] :]])
    )


def _as_population(pool: Pool | None) -> Population | None:
    if pool is None:
        return None
    return _mark_evaluated(Population.new("X", pool.chromosomes, "F", pool.costs))


def _mark_evaluated(population: Population) -> Population:
    population.apply(lambda individual: individual.evaluated.update("FGH"))
    return population
