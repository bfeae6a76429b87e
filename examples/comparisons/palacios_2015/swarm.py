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
    budget = {"generations": 900} if trial.method.startswith("MA") else {}
    found = trial.solve(planned, ALGORITHMS[trial.method], **budget)
    schedule = in_shop(fz.problem_for(shop), found.schedule)
    real = fz.simulate(schedule, samples=1000).makespans
    return {
        "makespan": schedule.expected_makespan,
        "executed": real.mean(),
        "ε, %": 100 * abs(real / found.value - 1).mean(),
    }


def as_published(method: str, error: float, swarms_error: float) -> Claim:
    theirs = round(100 * (error - swarms_error) / (100 + swarms_error), 2)
    text = f"{method}: makespan, % above {SWARM}; published {theirs}"
    return Claim(text, above(method, SWARM), round(theirs - 1, 2), round(theirs + 1, 2))


EXPERIMENT = Experiment(
    title="The open shop's swarm",
    source="Tables 5, 7 and 8, and Figures 7 and 8, of the reprint on the swarm",
    about="Brucker's 8 × 8 shops with rebuilt durations. The paper gives no budget for the memetic "
    "algorithm (MA), only that it takes 1.3 times as long as the swarm; ours has 900 "
    "generations, for about that share.",
    their_scale="ten fuzzy versions of each shop × 30 runs",
    shops=OPEN_SHOPS,
    methods=list(ALGORITHMS),
    seeds=10,
    run=run,
    overall=["makespan", "executed", "ε, %", "seconds"],
    picture=["makespan", "ε, %"],
    claims=[
        ahead(SWARM, "MA"),
        as_published("MA", 5.807, 2.693),
        *(as_published(f"PSO, δ {d}", ERRORS[d], ERRORS[0.25]) for d in ERRORS if d != 0.25),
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
