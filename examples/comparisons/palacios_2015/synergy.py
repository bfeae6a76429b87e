"""The genetic algorithm with tabu search, against its halves and the memetic algorithm."""

import sys
from pathlib import Path

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Experiment, Trial, ahead, main
from runner.shops import HARD_JOB_SHOPS

TABU = fz.part("local-search", "tabu", neighbourhood="triples", patience=50, dynamic=True)
ALGORITHMS = {
    "GA and tabu": "genetic-tabu",
    "GA alone": fz.Memetic(sgs="insertion"),
    "tabu alone": fz.Multistart(local_search=TABU),
    "MA": "memetic",
}


def run(trial: Trial) -> dict:
    return {
        "makespan": trial.solve(trial.shop(), ALGORITHMS[trial.method], evaluations=300_000).value
    }


EXPERIMENT = Experiment(
    title="Synergy of GA and tabu search",
    source="Figure 4.3",
    about="300,000 evaluations each. MA is the memetic algorithm of Puente et al. (2010).",
    their_scale="like running times; it gives no figures",
    shops=HARD_JOB_SHOPS,
    methods=list(ALGORITHMS),
    seeds=10,
    run=run,
    overall=["makespan", "seconds"],
    picture=["makespan"],
    claims=[ahead("GA and tabu", other) for other in list(ALGORITHMS)[1:]],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
