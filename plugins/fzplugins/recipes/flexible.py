"""The thesis's algorithms for flexible job shops."""

from dataclasses import dataclass
from typing import ClassVar

import fzframework as fz


def _best_two() -> fz.Replacement:
    """The best two of a family survive, even if they rank alike."""
    replacement: fz.Replacement = fz.part("replacement", "family-tournament", distinct=False)
    return replacement


@dataclass(frozen=True)
class Cels:
    """Cooperative coevolution, with hill climbing on orders and on machines (Palacios, 2015)."""

    shops: ClassVar = ("flexible",)
    aims: ClassVar = ("single", "goals")

    def compose(self, problem: fz.ShopProblem) -> fz.Template:
        return fz.Coevolution(
            sgs="insertion",
            sampling="insertion",
            mutation="insertion",
            local_search=fz.part("local-search", "hill-climbing", neighbourhood="h-r"),
            machine_mutation="reassignment",
            machine_search=fz.part("local-search", "hill-climbing", neighbourhood="n-a"),
            replacement=_best_two(),
            budget=fz.Budget(generations=100),
        )


@dataclass(frozen=True)
class Hgts:
    """A genetic algorithm with insertion seeding and tabu search on N_r^AP (Palacios, 2015)."""

    shops: ClassVar = ("flexible",)

    def compose(self, problem: fz.ShopProblem) -> fz.Template:
        tabu = fz.part("local-search", "tabu", neighbourhood="n-ap-r", patience=50, dynamic=True)
        return fz.Memetic(
            sampling="insertion",
            local_search=tabu,
            replacement=_best_two(),
            budget=fz.Budget(idle_generations=20),
        )
