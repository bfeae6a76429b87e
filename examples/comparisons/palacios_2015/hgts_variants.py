"""HGTS on larger fuzzy shops: its seeding, and its two neighbourhoods."""

import sys
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1]))
from runner import Experiment, Trial, ahead, main

AVERAGES = {
    "mk10": 200.2,
    "07a": 2330.5,
    "08a": 2119.7,
    "09a": 2108.8,
    "10a": 2312.9,
    "11a": 2118.7,
    "12a": 2075.8,
}
AVERAGES |= {
    "13a": 2329.7,
    "14a": 2215.7,
    "15a": 2208.8,
    "16a": 2313.6,
    "17a": 2193.1,
    "18a": 2177.2,
}
CHANGES = {
    "HGTS": {},
    "random starts": {"sampling": "random"},
    "N^AP": {"local_search.neighbourhood": "n-ap"},
}


def run(trial: Trial) -> dict:
    algorithm = {"recipe": "hgts", "local_search.patience": 200 if trial.name == "mk10" else 400}
    found = trial.solve(
        trial.shop("asymmetric"), algorithm | CHANGES[trial.method], evaluations=500_000
    )
    return {"makespan": found.value}


EXPERIMENT = Experiment(
    title="Variants of HGTS",
    source="Table 8 and Figure 5 of the reprint on HGTS",
    about="Rebuilt durations, and 500,000 evaluations. The published means are of other fuzzy "
    "versions.",
    their_scale="30 runs to convergence",
    shops=list(AVERAGES),
    methods=list(CHANGES),
    seeds=10,
    run=run,
    published={"makespan": {shop: {"HGTS": mean} for shop, mean in AVERAGES.items()}},
    by_shop=["makespan"],
    claims=[
        ahead("HGTS", "random starts"),
        ahead("HGTS", "N^AP"),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
