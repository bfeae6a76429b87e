"""The memetic algorithm against GRASP on the collection, and on its authors' new Taillard shops."""

import sys
from pathlib import Path

import fzframework as fz
from fzproblems import published_results

sys.path.append(str(Path(__file__).parents[1]))
from runner import Experiment, Trial, agrees, ahead, main
from runner.shops import catalogue

RECIPES = {"MA": "memetic", "GRASP": "grasp"}
SHOPS = sorted(
    (name for name, row in catalogue().items() if "GRASP" in row["published"]),
    key=lambda name: int(catalogue()[name]["operations"]),
)
AVERAGES = {shop: {m: published_results(shop)[m]["average"] for m in RECIPES} for shop in SHOPS}


def run(trial: Trial) -> dict:
    problem = fz.problem_for(trial.shop(), maximum="ranked")
    return {"makespan": trial.solve(problem, RECIPES[trial.method]).value}


EXPERIMENT = Experiment(
    title="The memetic algorithm against GRASP",
    source="Tables 4 to 11",
    about="The paper's budgets and the ranked maximum, from the smallest shop on. The paper does "
    "not describe GRASP's starts.",
    their_scale="30 runs",
    shops=SHOPS,
    methods=list(RECIPES),
    seeds=30,
    run=run,
    published={"makespan": AVERAGES},
    by_shop=["makespan"],
    claims=[ahead("MA", "GRASP"), agrees("MA"), agrees("GRASP")],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
