"""Goals for makespan, tardiness and idleness, against each objective alone."""

import sys
from pathlib import Path

import numpy as np

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, above, agrees, ahead_of_quoted, by_method, main
from runner.shops import in_shop

VERSIONS = 10
OBJECTIVES = ["makespan", "max-tardiness", "idleness"]
AIMS = ["makespan", "makespan first", "max-tardiness", "tardiness first"]
MAKESPANS = {
    "ft06": (55.05, 55.2),
    "la11": (1222, 1222),
    "la12": (1040.13, 1046.81),
    "la13": (1150, 1155.07),
    "la14": (1292, 1292),
}
"""With makespan first, and of the annealing of Fortemps (1997)."""
ME = {
    "ft06": (0.95, 1.53, 15.29, 5.68),
    "la11": (0.03, 0.12, 6.28, 5.16),
    "la12": (0.07, 0.23, 9.72, 6.18),
    "la13": (0.07, 0.15, 7.4, 3.61),
    "la14": (0.02, 0.1, 3.14, 1.97),
}
F = {
    "ft06": (0, 0, 0, 0),
    "la11": (4.62, 0, 0.41, 0),
    "la12": (3.48, 0, 0.78, 0),
    "la13": (2.68, 0.3, 0.85, 0),
    "la14": (3.4, 0, 1.37, 0),
}


def run(trial: Trial) -> dict:
    version, aim = trial.seed % VERSIONS, {"objectives": [trial.method]}
    shop = trial.shop(
        fz.part("fuzzifier", "symmetric", seed=version),
        fz.part("fuzzifier", "due-by-load", stretch=1.3, seed=version),
    )
    if trial.method not in OBJECTIVES:
        alone = [run for run in trial.pilots["makespan"] if run["seed"] % VERSIONS == version]
        first = {"makespan": np.mean([run["makespan"] for run in alone])}
        pair = [first, {"max-tardiness": 0}][:: 1 if trial.method == "makespan first" else -1]
        aim = {"goals": pair[0] | pair[1] | {"idleness": 0}}
    found = trial.solve(fz.problem_for(shop, **aim), "ga").schedule
    simulation = fz.simulate(found, samples=1000)
    on_time = [job.value for job in simulation.on_time(latest=True)]
    return dict(in_shop(fz.problem_for(shop, objectives=OBJECTIVES), found).objectives) | {
        "ME, %": 100 * simulation.makespan_error,
        "F, %": 100 * simulation.feasibility_error,
        "F by later dates, %": 100 * (1 - np.mean(on_time)),
    }


def less(method: str, other: str, measure: str):
    return lambda means: means(method, measure) - means(other, measure)


EXPERIMENT = Experiment(
    title="Goals against single objectives",
    source="Tables 1 to 3",
    about="Ten rebuilt versions of each shop, with 30 seeds each: `ga` for 200 generations, and "
    "1,000 simulations of each schedule. A method that is named after an objective minimises it "
    "alone. F is the share of missed due dates. The paper's is 0 even where its plans are late, so "
    "we also give F by dates 30 % later, which its authors' files have as the latest ones. The "
    "paper does not name the bound of [ME](../guides/robustness.md#simulation); ours is the "
    "longest job or the busiest machine, which is far below the optimum on ft06.",
    their_scale="ten fuzzy versions of each shop × 30 runs",
    shops=list(ME),
    methods=[*AIMS, "idleness"],
    seeds=30 * VERSIONS,
    pilots=["makespan"],
    pilot_seeds=30 * VERSIONS,
    run=run,
    published={
        "makespan": by_method(["makespan first", "annealing"], MAKESPANS),
        "ME, %": by_method(AIMS, ME),
        "F, %": by_method(AIMS, F),
    },
    by_shop=["makespan", "ME, %"],
    overall=[*OBJECTIVES[1:], "F, %", "F by later dates, %"],
    claims=[
        agrees("makespan first"),
        ahead_of_quoted("makespan first", "annealing"),
        Claim(
            "Makespan first keeps the makespan: % above that alone",
            above("makespan first", "makespan"),
            -1,
            1,
        ),
        Claim(
            "And lowers the tardiness: its change",
            less("makespan first", "makespan", "max-tardiness"),
            high=0,
        ),
        Claim(
            "And the idleness: its change", less("makespan first", "makespan", "idleness"), high=0
        ),
        Claim(
            "Tardiness first keeps the tardiness: its change",
            less("tardiness first", "max-tardiness", "max-tardiness"),
            high=1,
        ),
        Claim(
            "And lowers the makespan: % above", above("tardiness first", "max-tardiness"), high=0
        ),
        Claim(
            "As the last goal, idleness stays above that alone: by",
            less("makespan first", "idleness", "idleness"),
            low=0,
        ),
        Claim(
            "Goals lower the ME of plans for tardiness: its change",
            less("tardiness first", "max-tardiness", "ME, %"),
            high=0,
        ),
        Claim(
            "Goals lower the F of plans for the makespan: its change",
            less("makespan first", "makespan", "F, %"),
            high=0,
        ),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
