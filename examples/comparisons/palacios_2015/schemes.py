"""Schedule generation schemes on random orders."""

import sys
from pathlib import Path

import numpy as np

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, ahead, main
from runner.shops import HARD_JOB_SHOPS

SCHEMES = ["gt1", "gt2", "insertion", "semi-active", "gt2-active", "gt-ranked"]


def run(trial: Trial) -> dict:
    shop = trial.shop()
    problem, packing = fz.problem_for(shop, sgs=trial.method), fz.problem_for(shop, sgs="insertion")
    built = problem.build(problem.encoding.random(100, np.random.default_rng(trial.seed)))
    # A schedule is active if no operation fits into an earlier gap, where `insertion` puts it.
    packed = packing.build(problem.encoding.encode(built))
    is_active = [not built[k : k + 1].distances(packed[k : k + 1]).any() for k in range(100)]
    return {"makespan": problem.appraise(built).costs.mean(), "active, %": sum(is_active)}


EXPERIMENT = Experiment(
    title="Schedule generation schemes",
    source="Figure 4.2, and Section 5 of the reprint of Palacios et al. (2014)",
    about="100 random orders a seed. `gt2` is fG&T-SGS2 by its definition, which [does not quite "
    "meet its theorem](../reference/recipes.md#where-the-theorems-hold).",
    their_scale="1,000 orders on each shop",
    shops=HARD_JOB_SHOPS,
    methods=SCHEMES,
    seeds=10,
    run=run,
    overall=["makespan", "active, %"],
    picture=["makespan", "active, %"],
    claims=[
        ahead("gt1", "gt2"),
        ahead("gt2", "insertion"),
        ahead("insertion", "semi-active"),
        Claim("gt2 gives only active schedules: %", lambda m: m("gt2", "active, %"), low=99.999),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
