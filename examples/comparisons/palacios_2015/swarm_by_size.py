"""Open shops below 8 × 8: the swarm's lead over the memetic algorithm grows with the size."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, above, ahead, main
from runner.shops import catalogue

GENERATIONS = {"j3": 100, "j4": 100, "j5": 750, "j6": 900, "j7": 900}
"""Of the memetic algorithm, by size: the swarm's, up to those that it has on 8 × 8 shops."""


def run(trial: Trial) -> dict:
    shop, size = trial.shop("symmetric"), trial.name[:2]
    if trial.method == "MA":
        return {"makespan": trial.solve(shop, "memetic", generations=GENERATIONS[size]).value}
    delta = 1 if size in ("j3", "j4") else 0.25
    return {"makespan": trial.solve(shop, {"recipe": "pso", "sgs.delta": delta}).value}


EXPERIMENT = Experiment(
    title="The swarm on smaller shops",
    source="Table 7 of the reprint on the swarm",
    about="Brucker's other shops, with rebuilt durations. Up to 4 × 4 the swarm has δ = 1, as "
    "published.",
    their_scale="ten fuzzy versions of each shop × 30 runs",
    shops=[name for name in catalogue() if name[:2] in GENERATIONS],
    methods=["PSO", "MA"],
    seeds=10,
    run=run,
    overall=["makespan", "seconds"],
    claims=[
        Claim("they are alike: the swarm's makespan, % above", above("PSO", "MA"), -1, 1).among(
            "j3|j4", "Up to 4 × 4"
        ),
        *(ahead("PSO", "MA").among(f"j{n}", f"{n} × {n}") for n in (5, 6, 7)),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
