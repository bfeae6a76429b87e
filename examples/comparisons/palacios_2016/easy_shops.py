"""The shops that the paper finds too easy for a benchmark. It needs the extra `exact`."""

import sys
from pathlib import Path

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, main
from runner.shops import expected_bound

RECIPES = {
    "MA": "memetic",
    "GRASP": "grasp",
    "GRASP, random starts": {"recipe": "grasp", "sampling": "random"},
}
SHOPS = ["S6.1", "S6.2", "S6.3", "S6.4", "FT06_F", "FT06_G", "FT06_L", "FT06_T"]
SHOPS += ["LA01_L", "LA02_S", "LA06_L", *(f"LA{k:02}_G" for k in (1, 3, 5, 7, 9, 12, 13, 14))]
SHOPS += [f"LA{k}_F" for k in (11, 12, 13, 14)]


def run(trial: Trial) -> dict:
    found = trial.solve(fz.problem_for(trial.shop(), maximum="ranked"), RECIPES[trial.method])
    optimum = expected_bound(trial.shop(), trial.is_quick)
    return {"makespan": found.value, "optimal, %": 100 * (found.value < optimum + 1e-6)}


def always_optimal(method: str) -> Claim:
    text = f"{method} finds the optimum: % of runs; published 100"
    return Claim(text, lambda means: means(method, "optimal, %"), low=90)


EXPERIMENT = Experiment(
    title="The easy shops",
    source="Sections 5.1.1, 5.2.1 and 5.2.2",
    about="Under the ranked maximum, the optimum is that for the expected durations, which "
    "`cp-sat` proves. The paper does not describe GRASP's starts. Our greedy ones never lead to "
    "the optimum of two 6 × 6 shops, so random ones stand beside them.",
    their_scale="30 runs",
    shops=SHOPS,
    methods=list(RECIPES),
    seeds=10,
    run=run,
    overall=["makespan", "optimal, %"],
    claims=[always_optimal("MA"), always_optimal("GRASP").among("S6|FT06", "6 × 6")],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
