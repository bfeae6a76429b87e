"""Running one of pymoo's own algorithms under our budgets."""

from copy import deepcopy
from dataclasses import dataclass, field

import numpy as np
from pymoo.core.algorithm import Algorithm
from pymoo.termination.max_gen import MaximumGenerationTermination
from pymoo.util.display.single import SingleObjectiveOutput

from fzframework.algorithms.templates.base import Template
from fzframework.algorithms.templates.pymoo_side import mark_evaluated
from fzframework.arrays import Chromosomes
from fzframework.errors import CompositionError
from fzframework.search.pool import Pool

_FAR = 10**6


class _Horizon(MaximumGenerationTermination):
    """Tells how many generations to plan for, as RVEA needs, but leaves the stopping to us."""

    def _update(self, algorithm: Algorithm) -> float:
        return 0.0


@dataclass(eq=False, kw_only=True)
class Stock(Template):
    """Drives a pymoo algorithm by ask and tell. `fz.solve` wraps one in this by itself."""

    algorithm: Algorithm = field(metadata={"setting": False})

    def propose(self) -> Chromosomes:
        if self.pool is None:
            self._start()
        self._held = self._running.ask()
        if self._held is not None:
            return np.atleast_2d(self._held.get("X"))
        assert self.pool is not None
        if self._running.termination.force_termination:  # It can breed nothing new.
            self.termination.terminate()
            return self.pool.chromosomes[:1]
        self._running.tell()  # It asks for nothing, as it evaluates by itself.
        return np.atleast_2d(self._running.opt.get("X"))

    def accept(self, evaluated: Pool) -> Pool:
        if self._held is not None:
            running = self._running
            mark_evaluated(np.atleast_1d(self._held), evaluated, self.problem)
            running.evaluator.n_eval += len(evaluated)
            before, running.termination.n_max_gen = running.n_gen, self._horizon()
            running.tell(infills=self._held)
            # Some ask for one child at a time, and only they know when a generation is over.
            self.generations -= running.n_gen == before
            if running.termination.force_termination:
                self.termination.terminate()
        return evaluated

    def _start(self) -> None:
        if self.problem.aim == "front" and isinstance(self.algorithm.output, SingleObjectiveOutput):
            raise CompositionError(
                f"pymoo's {type(self.algorithm).__name__} takes one objective, and this problem "
                "has several. For a Pareto front use one of pymoo.algorithms.moo, such as NSGA2."
            )
        self._running = deepcopy(self.algorithm)
        seed = int(self.rng.integers(1, 2**31))  # CMA-ES takes no more, and 0 for "any".
        try:
            self._running.setup(self.problem, termination=_Horizon(_FAR), seed=seed)
        except AssertionError as error:  # As those do that take no constraints.
            name = type(self.algorithm).__name__
            raise CompositionError(f"pymoo's {name} refuses this problem: {error}") from error

    def _horizon(self) -> int:
        """The generations that the run is likely to have, for algorithms that plan by them."""
        done = int(self._running.n_gen)
        if self.limits and self.limits.generations:
            return self.limits.generations
        return max(round(done / max(self.share_spent(), 1 / _FAR)), done)
