"""How robust the plans of three rankings are, and those for the modal durations."""

import sys
from pathlib import Path

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Experiment, Trial, ahead, main
from runner.shops import catalogue, in_shop, made_crisp

BETAS = {"pessimist": 0, "expected value": 0.5, "optimist": 1, "modal": 0.5}


def run(trial: Trial) -> dict:
    shop, ranking = trial.shop(), fz.part("ranking", "e-beta", beta=BETAS[trial.method])
    planned = made_crisp(shop, shop.duration[:, 1]) if trial.method == "modal" else shop
    found = trial.solve(fz.problem_for(planned, ranking=ranking), "cels")
    schedule = in_shop(fz.problem_for(shop), found.schedule)
    return {
        f"ε {scenario}, %": 100
        * abs(fz.simulate(schedule, scenario, 1000).makespans / found.value - 1).mean()
        for scenario in ("pignistic", "uniform")
    }


EXPERIMENT = Experiment(
    title="Rankings, and modal plans, by robustness",
    source="Figures 2 to 4 of the reprint on CELS",
    about="Each plan predicts its makespan by its own ranking. The paper's scenario is "
    "`pignistic`.",
    their_scale="30 runs",
    shops=[name for name, row in catalogue().items() if row["set"] == "lei"][::-1],
    methods=list(BETAS),
    seeds=30,
    run=run,
    overall=["ε pignistic, %", "ε uniform, %"],
    picture=["ε pignistic, %", "ε uniform, %"],
    claims=[
        ahead(*pair, "ε pignistic, %")
        for pair in (
            ("expected value", "pessimist"),
            ("pessimist", "optimist"),
            ("expected value", "modal"),
        )
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
