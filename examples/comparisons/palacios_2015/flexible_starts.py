"""The initial populations of HGTS."""

import sys
from pathlib import Path

import numpy as np

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Experiment, Trial, agrees, by_method, main

SAMPLINGS = ["insertion", "random"]
AVERAGES = {
    "data10_10-1": (37.19, 97.85),
    "data10_10-2": (54.58, 127.7),
    "data10_10-3": (56.93, 139.6),
    "data10_10-4": (44.72, 115.5),
    "data10_15-5": (69.58, 167.3),
    "data10_15-6": (67.96, 156.7),
}


def run(trial: Trial) -> dict:
    problem, rng = fz.problem_for(trial.shop()), np.random.default_rng(trial.seed)
    starts = fz.part("sampling", trial.method).sample(problem, 100, rng)
    return {"makespan": problem.score(starts).costs.mean()}


EXPERIMENT = Experiment(
    title="Initial populations",
    source="Table 1 of the reprint on HGTS",
    about="The mean of 100 starts a seed.",
    their_scale="30 runs",
    shops=list(AVERAGES),
    methods=SAMPLINGS,
    seeds=30,
    run=run,
    published={"makespan": by_method(SAMPLINGS, AVERAGES)},
    by_shop=["makespan"],
    claims=[agrees("insertion"), agrees("random")],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
