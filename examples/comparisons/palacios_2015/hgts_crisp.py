"""HGTS on Brandimarte's crisp shops."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))
from runner import Experiment, Trial, agrees, main

AVERAGES = {
    "mk01": 40,
    "mk02": 26,
    "mk04": 60,
    "mk05": 172,
    "mk07": 139,
    "mk03": 204,
    "mk08": 523,
    "mk09": 307,
    "mk06": 58,
    "mk10": 199,
}


def run(trial: Trial) -> dict:
    return {
        "makespan": trial.solve(
            trial.shop(), {"recipe": "hgts", "local_search.patience": 200}
        ).value
    }


EXPERIMENT = Experiment(
    title="HGTS on crisp shops",
    source="Table 5 of the reprint on HGTS",
    about="With the published 200 non-improving iterations. The published means are rounded.",
    their_scale="30 runs",
    shops=list(AVERAGES),
    methods=["HGTS"],
    seeds=10,
    run=run,
    published={"makespan": {shop: {"HGTS": mean} for shop, mean in AVERAGES.items()}},
    by_shop=["makespan"],
    claims=[agrees("HGTS")],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
