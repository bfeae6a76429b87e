"""CELS and HGTS on Lei's shops, and three rankings by robustness (Palacios, 2015)."""

from statistics import fmean

import numpy as np

import fzframework as fz
from harness import average, published, run, show, sized

LEI = [*(f"data10_10-{number}" for number in range(1, 5)), "data10_15-5", "data10_15-6"]
SCENARIOS = ["uniform", "pignistic"]
PUBLISHED_RANKS = {0: 1.873, 0.5: 1.127, 1: 3.0}
"""By β: the mean rank of ε on the sixth shop."""


def error(result: fz.Result, scenario: str) -> float:
    """ε, with the ranking's own index as the prediction."""
    makespans = fz.simulate(result.schedule, scenario, 1000).makespans
    return float(np.abs(makespans / result.value - 1).mean())


if __name__ == "__main__":
    names, budget = sized(LEI[:2], LEI), sized({"generations": 5}, {})
    runs = run(names, {"CELS": "cels", "HGTS": "hgts"}, **budget)
    rows = [
        [
            name,
            *(x for m in ("CELS", "HGTS") for x in (average(runs[name, m]), published(name)[m][1])),
        ]
        for name in names
    ]
    show("Mean expected makespan", ["", "cels", "Published", "hgts", "Published"], rows)

    found = []
    for beta in PUBLISHED_RANKS:
        problem = {"ranking": {"name": "e-beta", "beta": beta}}
        results = run(LEI[-1:], {"CELS": "cels"}, problem=problem, **budget)[LEI[-1], "CELS"]
        found.append([[error(result, each) for each in SCENARIOS] for result in results])
    ranks = 1 + np.argsort(np.argsort(found, axis=0), axis=0).mean(axis=1)
    rows = [
        [beta, *(f"{fmean(e):.2%}" for e in zip(*each, strict=True)), *rank, theirs]
        for (beta, theirs), each, rank in zip(PUBLISHED_RANKS.items(), found, ranks, strict=True)
    ]
    header = ["β", *(f"{x}, {each}" for x in ("ε", "Rank") for each in SCENARIOS), "Published rank"]
    show(f"Robustness on {LEI[-1]}", header, rows)
