"""What each part of CELS and HGTS adds."""

import sys
from pathlib import Path

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Experiment, Trial, ahead, by_method, main

TABU = fz.part("local-search", "tabu", neighbourhood="n-ap-r", patience=50, dynamic=True)
CLIMB = fz.part("local-search", "hill-climbing", neighbourhood="n-ap-r")
GA = {"recipe": "hgts", "local_search": None}
PARTS = {
    "CELS": "cels",
    "coevolution": {"recipe": "cels", "local_search": None, "machine_search": None},
    "hill climbing": fz.Multistart(sampling="insertion", local_search=CLIMB),
    "HGTS": "hgts",
    "tabu, seeded": fz.Multistart(sampling="insertion", local_search=TABU),
    "tabu, random": fz.Multistart(local_search=TABU),
    "seeding": fz.Multistart(sampling="insertion"),
    "GA, seeded": GA,
    "GA, random": GA | {"sampling": "random"},
}
AVERAGES = {
    "data10_15-6": (53.93, 58.5, 57.41, 51.9, 53.58, 56.18, 57.53, 60.78, 74.25),
    "data10_15-5": (55.07, 60.43, 58.73, 52.15, 54.3, 56.95, 59.18, 61.63, 76.13),
    "data10_10-4": (35.08, 38.28, 36.51, 34.28, 35.08, 35.38, 36.18, 38.25, 51.33),
    "data10_10-3": (44.18, 47.63, 45.86, 43.68, 43.53, 44.78, 46.0, 48.18, 63.7),
    "data10_10-2": (45.25, 46.6, 45.38, 45.25, 45.25, 45.25, 45.55, 46.8, 57.6),
    "data10_10-1": (28.53, 31.15, 29.51, 28.5, 28.53, 28.7, 29.6, 31.15, 40.45),
}


def run(trial: Trial) -> dict:
    return {"makespan": trial.solve(trial.shop(), PARTS[trial.method], evaluations=300_000).value}


EXPERIMENT = Experiment(
    title="The parts of CELS and HGTS",
    source="Table 1 of each of the two reprints",
    about="300,000 evaluations each, from the largest of Lei's shops on.",
    their_scale="30 runs, each as long as the whole takes to converge",
    shops=list(AVERAGES),
    methods=list(PARTS),
    seeds=30,
    run=run,
    published={"makespan": by_method(PARTS, AVERAGES)},
    overall=["makespan"],
    claims=[
        *(ahead("CELS", part) for part in ("coevolution", "hill climbing")),
        *(ahead("HGTS", part) for part in ("tabu, seeded", "seeding", "GA, seeded")),
        *(ahead(f"{part}, seeded", f"{part}, random") for part in ("tabu", "GA")),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
