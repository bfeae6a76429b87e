"""Open shops: the swarm against the memetic algorithm, its δ, and defuzzified plans."""

import sys
from pathlib import Path

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, above, ahead, main
from runner.shops import OPEN_SHOPS, in_shop, made_crisp

ERRORS = {0: 3.44, 0.25: 2.56, 0.5: 2.73, 0.75: 3.32, 1: 5.95}
"""The swarm's relative error in per cent, by δ."""
ALGORITHMS = {f"PSO, δ {delta}": {"recipe": "pso", "sgs.delta": delta} for delta in ERRORS}
ALGORITHMS |= {
    "PSO, defuzzified": "pso",
    "MA": "memetic",
    "MA, δ 0.25": {"recipe": "memetic", "sgs.delta": 0.25},
}
SWARM = "PSO, δ 0.25"


def run(trial: Trial) -> dict:
    shop = trial.shop("symmetric")
    planned = (
        made_crisp(shop, fz.expected(shop.duration)) if "defuzzified" in trial.method else shop
    )
    found = trial.solve(planned, ALGORITHMS[trial.method])
    schedule = in_shop(fz.problem_for(shop), found.schedule)
    real = fz.simulate(schedule, samples=1000).makespans
    return {
        "makespan": schedule.expected_makespan,
        "executed": real.mean(),
        "ε, %": 100 * abs(real / found.value - 1).mean(),
    }


def as_published(delta: float) -> Claim:
    theirs = round(100 * (ERRORS[delta] - ERRORS[0.25]) / (100 + ERRORS[0.25]), 2)
    text = f"δ {delta}: makespan, % above δ 0.25; published {theirs}"
    return Claim(text, above(f"PSO, δ {delta}", SWARM), round(theirs - 1, 2), round(theirs + 1, 2))


EXPERIMENT = Experiment(
    title="The open shop's swarm",
    source="Tables 5, 7 and 8, and Figures 7 and 8, of the reprint on the swarm",
    about="Brucker's 8 × 8 shops with rebuilt durations, and each recipe's own budget.",
    their_scale="ten fuzzy versions of each shop × 30 runs",
    shops=OPEN_SHOPS,
    methods=list(ALGORITHMS),
    seeds=10,
    run=run,
    overall=["makespan", "executed", "ε, %"],
    picture=["makespan", "ε, %"],
    claims=[
        ahead(SWARM, "MA"),
        *(as_published(delta) for delta in ERRORS if delta != 0.25),
        Claim(
            "Defuzzified plans predict worse: ε, % above; published 28 to 171",
            above("PSO, defuzzified", SWARM, "ε, %"),
            28,
            171,
        ),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
