"""MOEA/D and its three variants against NSGA-II, on makespan and agreement (Palacios, 2015)."""

from statistics import fmean

import numpy as np

import fzframework as fz
from harness import SEEDS, by_algorithm, run, show, sized

OBJECTIVES = ["makespan", "agreement-mean"]
PUBLISHED = {
    "nsga2": "keeps its diversity",
    "nsga2, no repeats": "not compared",
    "moead": "much worse; loses diversity early",
    "moead-nr": "mostly above nsga2; ahead of xy early",
    "moead-xy": "mostly above nsga2; ahead of nr late",
    "moead-diverse": "the best at every budget",
}
ALGORITHMS = {label: {"recipe": label, "mutation": "inversion"} for label in PUBLISHED}
# Our recipe removes repeated objective vectors, which the thesis does only in its later sections.
ALGORITHMS["nsga2, no repeats"] = ALGORITHMS["nsga2"]
ALGORITHMS["nsga2"] = ALGORITHMS["nsga2"] | {"replacement.distinct": False}


def diversity(instance: fz.Instance, label: str, generations: int, seed: int) -> list[int]:
    """The number of different objective vectors among the 100, after each generation."""
    problem = fz.problem_for(instance, objectives=OBJECTIVES)
    settings = dict(ALGORITHMS[label])
    algorithm, counts = fz.compose(problem, settings.pop("recipe"), **settings), []
    algorithm.setup(problem, termination=fz.Budget(generations=generations), seed=seed)
    while algorithm.has_next():
        algorithm.next()
        counts.append(len(np.unique(algorithm.pool.costs, axis=0)))
    return counts


if __name__ == "__main__":
    dates = fz.part("fuzzifier", "due-by-load", stretch=1.3)
    shops = [fz.load(name, fuzzify=[dates]) for name in sized(["FT10_F"], ["FT10_F", "LA21_F"])]
    volumes = {}
    for generations in sized([20], [50, 500]):
        runs = run(shops, ALGORITHMS, problem={"objectives": OBJECTIVES}, generations=generations)
        for shop in shops:
            volumes[f"{shop.name}, {generations}"] = by_algorithm(fz.hypervolumes, runs, shop.name)
    rows = [[r, *(fmean(v[r]) for v in volumes.values()), claim] for r, claim in PUBLISHED.items()]
    show("Mean hypervolume, by shop and generations", ["", *volumes, "Published"], rows)

    moments, rows = sized([1, 5, 20], [1, 5, 20, 100]), []
    for label in PUBLISHED:
        counts = np.mean([diversity(shops[0], label, moments[-1], s) for s in range(SEEDS)], axis=0)
        rows.append([label, *(round(counts[moment - 1]) for moment in moments)])
    show(f"Different members on {shops[0].name}, by generation", ["", *map(str, moments)], rows)
