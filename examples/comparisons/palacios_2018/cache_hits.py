"""How often a random solution has its like in the cache."""

import sys
from pathlib import Path

import numpy as np

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, main

CACHES = {
    f"{alike}, {size}": (alike, size) for alike in (0.7, 0.8, 0.9, 0.95) for size in (10, 100)
}


def run(trial: Trial) -> dict:
    problem, (similarity, size) = (
        fz.problem_for(trial.shop(), sgs="insertion"),
        CACHES[trial.method],
    )
    solutions = problem.build(problem.encoding.random(1000, np.random.default_rng(trial.seed)))
    makespans, misses = problem.measure(solutions)[:, 0], []

    def exact(rows: fz.Integers) -> fz.Times:
        misses.extend(rows)
        return makespans[rows]

    cache = fz.part("surrogate", "similarity-cache", similarity=similarity, size=size)
    cache.new_model(problem).estimate(solutions, makespans, exact)
    return {"hits, %": 100 - len(misses) / 10}


EXPERIMENT = Experiment(
    title="Hits on random solutions",
    source="Section 4",
    about="1,000 random solutions meet a cache that starts empty. The paper gives its findings "
    "only in words.",
    their_scale="one set of solutions",
    shops=["LA29_F"],
    methods=list(CACHES),
    seeds=10,
    run=run,
    overall=["hits, %"],
    claims=[
        Claim(
            "Below a similarity of 0.8, nearly all hit: % at 0.7, 100",
            lambda m: m("0.7, 100", "hits, %"),
            low=90,
        ),
        Claim("So they do at 0.8 in a cache of 100: %", lambda m: m("0.8, 100", "hits, %"), low=90),
        Claim(
            "Few hit in a small cache from 0.9: % at 0.9, 10",
            lambda m: m("0.9, 10", "hits, %"),
            high=25,
        ),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
