"""Open shops: the genetic beam search against the swarm."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))
from runner import Experiment, Trial, ahead, main
from runner.shops import OPEN_SHOPS

ALGORITHMS = {
    "PSO": "pso",
    "beam": "beam-ga",
    "beam, δ 0.5": {"recipe": "beam-ga", "sgs.delta": 0.5},
}


def run(trial: Trial) -> dict:
    return {"makespan": trial.solve(trial.shop("symmetric"), ALGORITHMS[trial.method]).value}


EXPERIMENT = Experiment(
    title="The genetic beam search",
    source="Section 4.2.1",
    about="Brucker's 8 × 8 shops with rebuilt durations. A δ of 0.5 is narrower than the "
    "paper describes.",
    their_scale="not stated; it gives no figures",
    shops=OPEN_SHOPS,
    methods=list(ALGORITHMS),
    seeds=10,
    run=run,
    overall=["makespan", "seconds"],
    claims=[ahead("beam", "PSO")],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
