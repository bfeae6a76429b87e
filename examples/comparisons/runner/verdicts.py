"""From runs to verdicts: a claim is a figure, its 95 % interval, and a tolerance set beforehand."""

import copy
import json
import math
import re
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from itertools import count, takewhile
from typing import Any, NamedTuple

import numpy as np
from scipy.stats import t

import fzframework as fz

REPRODUCED, NOT_REPRODUCED, UNDECIDED, NOT_RUN = VERDICTS = (
    "reproduced",
    "not reproduced",
    "undecided",
    "not run",
)


class Means:
    """`means(method, measure)` has a column for each shop. Its first row is the mean over the
    seeds; each further one leaves one seed of one shop out, for the jackknife."""

    def __init__(self, experiment: Any, rows: Sequence[Mapping[str, Any]]) -> None:
        self.experiment, by_key = experiment, {(r["shop"], r["method"], r["seed"]): r for r in rows}

        def complete(shop: str) -> int:
            has_all = (all((shop, m, k) in by_key for m in experiment.methods) for k in count())
            return len(list(takewhile(bool, has_all)))

        self.seeds = {shop: seeds for shop in experiment.shops if (seeds := complete(shop))}
        # A shop with one seed would leave all without an interval.
        self.seeds = {shop: n for shop, n in self.seeds.items() if n > 1} or self.seeds
        self._runs = {
            (shop, method): [dict(by_key[shop, method, seed]) for seed in range(seeds)]
            for shop, seeds in self.seeds.items()
            for method in experiment.methods
        }
        self._add_indicators()

    def __call__(self, method: str, measure: str = "makespan") -> fz.Floats:
        own = [np.array([run[measure] for run in self._runs[shop, method]]) for shop in self.shops]
        table, row = np.tile([v.mean() for v in own], (1 + sum(map(len, own)), 1)), 1
        for shop, values in enumerate(own):
            if len(values) > 1:
                table[row : row + len(values), shop] = (values.sum() - values) / (len(values) - 1)
            row += len(values)
        return table

    @property
    def shops(self) -> list[str]:
        return list(self.seeds)

    def among(self, pattern: str) -> "Means":
        """Of the shops whose names hold a match."""
        chosen = copy.copy(self)
        chosen.seeds = {shop: n for shop, n in self.seeds.items() if re.search(pattern, shop)}
        return chosen

    def has(self, method: str, measure: str) -> bool:
        return all(measure in self._runs[shop, method][0] for shop in self.shops)

    def fronts(self, method: str) -> list[Any]:
        """The costs of each run on the first shop."""
        return [json.loads(run["front"]) for run in self._runs[self.shops[0], method]]

    def published(self, method: str, measure: str = "makespan") -> fz.Floats:
        """For each shop; not a number where there is none."""
        figures = self.experiment.published.get(measure, {})
        return np.array([figures.get(shop, {}).get(method, np.nan) for shop in self.shops])

    def interval(self, figures: fz.Floats) -> tuple[float, float, float]:
        """A figure's mean over the shops, with Student's interval by Satterthwaite's freedom."""
        value, *others = np.mean(figures, axis=1) if np.ndim(figures) > 1 else figures
        counts = np.array(list(self.seeds.values()))
        groups = np.split(np.array(others), counts.cumsum()[:-1])
        variances = (counts - 1) * np.array([own.var() for own in groups])
        if variances.sum() < 1e-20:  # Among few runs, that may be chance.
            is_sure = self.experiment.seeds == 1 or (counts - 1).sum() >= 4
            return (value, value, value) if is_sure else (value, -math.inf, math.inf)
        freedom = variances.sum() ** 2 / (variances**2 / (counts - 1)).sum()
        reach = t.ppf(0.975, freedom) * math.sqrt(variances.sum())
        return value, value - reach, value + reach

    def _add_indicators(self) -> None:
        """The fronts of a shop are normalised together."""
        fronts = defaultdict(list)
        for (shop, _), runs in self._runs.items():
            fronts[shop] += [run for run in runs if "front" in run]
        for runs in filter(None, fronts.values()):
            costs = [json.loads(run["front"]) for run in runs]
            both = zip(fz.hypervolumes(costs), fz.epsilon_indicators(costs), strict=True)
            for run, (volume, distance) in zip(runs, both, strict=True):
                run |= {"hypervolume": volume, "ε-indicator": distance}


class Claim(NamedTuple):
    text: str
    figure: Callable[[Means], fz.Floats]
    low: float = -math.inf
    high: float = math.inf
    """The tolerance. Its ends lie outside it."""
    pattern: str = ""

    def among(self, pattern: str, in_words: str) -> "Claim":
        """The same claim, for the shops whose names hold a match."""
        return self._replace(text=f"{in_words}: {self.text}", pattern=pattern)

    def judged(self, means: Means) -> tuple[str, tuple[float, float, float] | None]:
        if not (means := means.among(self.pattern)).shops:
            return NOT_RUN, None
        _, low, high = found = means.interval(self.figure(means))
        if self.low < low and high < self.high:
            return REPRODUCED, found
        return NOT_REPRODUCED if high <= self.low or self.high <= low else UNDECIDED, found


def above(method: str, other: str, measure: str = "makespan") -> Callable[[Means], fz.Floats]:
    """By how many per cent one method's mean is above another's."""
    return lambda means: 100 * (means(method, measure) / means(other, measure) - 1)


def ahead(winner: str, loser: str, measure: str = "makespan") -> Claim:
    """The order that a paper finds. Only in hypervolume is more better."""
    if measure == "hypervolume":
        text = f"{winner} beats {loser}: its lead in hypervolume"
        return Claim(text, lambda means: means(winner, measure) - means(loser, measure), low=0)
    return Claim(
        f"{winner} beats {loser}: its {measure.removesuffix(', %')}, % above",
        above(winner, loser, measure),
        high=0,
    )


def _above_published(method: str, other: str) -> Callable[[Means], fz.Floats]:
    return lambda means: 100 * (means(method) / means.published(other) - 1)


def agrees(method: str) -> Claim:
    """Our mean makespan is within 1 % of the published one."""
    text = f"{method} does as published: its makespan, % above"
    return Claim(text, _above_published(method, method), -1, 1)


def ahead_of_quoted(winner: str, rival: str) -> Claim:
    """Where a paper compares with the figures of another, we compare with the same ones."""
    text = f"{winner} beats the published figures of {rival}: its makespan, % above"
    return Claim(text, _above_published(winner, rival), high=0)


def near(text: str, figure: Callable[[Means], fz.Floats], published: float) -> Claim:
    """A percentage is within 10 points of the published one."""
    return Claim(f"{text}; published {published:g}", figure, published - 10, published + 10)
