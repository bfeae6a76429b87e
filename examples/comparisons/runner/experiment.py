"""An experiment of a paper, and one run of it."""

import json
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import fzframework as fz
from runner.shops import shop_named
from runner.verdicts import Claim

Figures = Mapping[str, Mapping[str, Mapping[str, float]]]
"""By measure, shop and method. The shop `all` stands for a mean over the paper's shops."""

_QUICK = {"evaluations": 400}


def by_method(methods: Sequence[str], rows: Mapping[str, Sequence[float | None]]) -> dict:
    """A paper's table, from a row of figures for each shop."""
    pairs = {shop: zip(methods, row, strict=True) for shop, row in rows.items()}
    return {
        shop: {m: value for m, value in own if value is not None} for shop, own in pairs.items()
    }


class Attainment(NamedTuple):
    """A picture of where one method's fronts reach more often than others', on the first shop."""

    method: str
    others: Sequence[str]
    across: str
    up: str


@dataclass(frozen=True, kw_only=True)
class Experiment:
    title: str
    source: str
    """Where the paper has it, and so the source of the `published` figures."""
    about: str
    their_scale: str
    shops: Sequence[str]
    methods: Sequence[str]
    seeds: int
    """What a full run takes."""
    run: Callable[["Trial"], Mapping[str, Any]]
    """It gives measures by name. A `front` of costs gives `hypervolume` and `ε-indicator`."""
    claims: Sequence[Claim]
    published: Figures = field(default_factory=dict)
    by_shop: Sequence[str] = ()
    overall: Sequence[str] = ()
    """The measures that are shown for each shop, and as means over the shops."""
    picture: Sequence[str] = ()
    attainment: Attainment | None = None
    pilots: Sequence[str] = ()
    pilot_seeds: int = 0
    """Methods that are run first, with so many seeds, since the others take targets from them."""


@dataclass
class Trial:
    """One method on one shop with one seed."""

    name: str
    method: str
    seed: int
    pilots: Mapping[str, Sequence[Mapping[str, Any]]]
    """By method, the pilot runs on this shop."""
    is_quick: bool = False
    seconds: float = 0.0
    """The CPU time of its searches."""

    def shop(self, *fuzzifiers: Any) -> fz.Instance:
        return shop_named(self.name, fuzzifiers)

    def solve(self, problem: Any, algorithm: Any, **options: Any) -> fz.Result:
        """With no budget, a recipe stops where its paper does. It may come with its settings."""
        if isinstance(algorithm, Mapping):
            options["settings"] = dict(algorithm)
            algorithm = options["settings"].pop("recipe")
        began = time.process_time()
        options |= _QUICK if self.is_quick else {}
        result = fz.solve(problem, algorithm, seed=self.seed, workers=1, **options)
        self.seconds += time.process_time() - began
        return result

    def row(self, experiment: Experiment) -> dict[str, Any]:
        """Run it."""
        found = dict(experiment.run(self))
        found |= {"seconds": round(self.seconds, 4)} if self.seconds else {}
        front = found.pop("front", None)
        found = {name: float(f"{value:.8g}") for name, value in found.items()}
        if front is not None:
            found["front"] = json.dumps(
                [[float(f"{x:.6g}") for x in row] for row in front], separators=(",", ":")
            )
        return {"shop": self.name, "method": self.method, "seed": self.seed, **found}
