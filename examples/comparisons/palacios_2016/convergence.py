"""Whether the memetic algorithm has converged in its generations, and its time beside GRASP."""

import sys
from pathlib import Path

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, above, by_method, main

SECONDS = {
    "FT06_F": (0.42, 0.65),
    "FT10_F": (1.78, 2.43),
    "FT20_F": (2.37, 2.82),
    "LA21_F": (4.35, 5.73),
    "LA27_F": (7.17, 8.7),
    "LA38_F": (7.47, 9.52),
    "LP01": (9.03, 14.1),
    "ABZ8_F": (23.59, 29.12),
    "Ta21_F": (35, 41),
    "Ta41_F": (108, 115),
}
"""Of the two methods, at each shop's size."""


def run(trial: Trial) -> dict:
    problem = fz.problem_for(trial.shop(), maximum="ranked")
    recipe = "grasp" if trial.method == "GRASP" else "memetic"
    generations = fz.compose(problem, recipe).budget.generations * (1 + ("twice" in trial.method))
    return {"makespan": trial.solve(problem, recipe, generations=generations).value}


def time_beyond_the_published_share(means):
    theirs = means.published("MA", "seconds") / means.published("GRASP", "seconds")
    return 100 * (means("MA", "seconds") / means("GRASP", "seconds") - theirs)


EXPERIMENT = Experiment(
    title="Convergence and time by size",
    source="Table 3, and the text on Taillard's shops",
    about="The paper gives each size the generations by which its memetic algorithm has "
    "converged; here is one shop of each size. Its seconds are of another machine and program.",
    their_scale="every shop of each size × 30 runs",
    shops=list(SECONDS),
    methods=["MA", "GRASP", "MA, twice as long"],
    seeds=10,
    run=run,
    published={"seconds": by_method(["MA", "GRASP"], SECONDS)},
    by_shop=["makespan", "seconds"],
    claims=[
        Claim(
            "It has converged: makespan after twice as long, % above",
            above("MA, twice as long", "MA"),
            -0.5,
            0.5,
        ),
        Claim(
            "Its share of GRASP's time: points above the published one",
            time_beyond_the_published_share,
            -10,
            10,
        ),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
