"""Goals for makespan, tardiness and idleness, against each objective alone."""

import sys
from pathlib import Path

import numpy as np

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, above, by_method, main
from runner.shops import in_shop

OBJECTIVES = ["makespan", "max-tardiness", "idleness"]
AIMS = ["makespan", "makespan first", "max-tardiness", "tardiness first"]
ME = {
    "FT06_F": (0.95, 1.53, 15.29, 5.68),
    "LA11_F": (0.03, 0.12, 6.28, 5.16),
    "LA12_F": (0.07, 0.23, 9.72, 6.18),
    "LA13_F": (0.07, 0.15, 7.4, 3.61),
    "LA14_F": (0.02, 0.1, 3.14, 1.97),
}
F = {
    "FT06_F": (0, 0, 0, 0),
    "LA11_F": (4.62, 0, 0.41, 0),
    "LA12_F": (3.48, 0, 0.78, 0),
    "LA13_F": (2.68, 0.3, 0.85, 0),
    "LA14_F": (3.4, 0, 1.37, 0),
}


def run(trial: Trial) -> dict:
    shop, aim = trial.shop(), {"objectives": [trial.method]}
    if trial.method not in OBJECTIVES:
        first = {"makespan": np.mean([run["makespan"] for run in trial.pilots["makespan"]])}
        pair = [first, {"max-tardiness": 0}][:: 1 if trial.method == "makespan first" else -1]
        aim = {"goals": pair[0] | pair[1] | {"idleness": 0}}
    found = trial.solve(fz.problem_for(shop, **aim), "ga").schedule
    simulation = fz.simulate(found, samples=1000)
    return dict(in_shop(fz.problem_for(shop, objectives=OBJECTIVES), found).objectives) | {
        "ME, %": 100 * simulation.makespan_error,
        "F, %": 100 * np.mean([1 - job.value for job in simulation.on_time(latest=True)]),
        "F by the due date, %": 100 * simulation.feasibility_error,
    }


def less(method: str, other: str, measure: str):
    return lambda means: means(method, measure) - means(other, measure)


EXPERIMENT = Experiment(
    title="Goals against single objectives",
    source="Tables 1 and 3",
    about="`ga` for 200 generations, and 1,000 simulations of each schedule. The files' due dates"
    " are flexible and the paper's are not, so F is by the latest dates. The paper does not"
    " name the bound of [ME](../guides/robustness.md#simulation); ours is the longest job "
    "or the busiest machine, which is far below the optimum on FT06_F.",
    their_scale="ten fuzzy versions of each shop × 30 runs",
    shops=list(ME),
    methods=[*AIMS, "idleness"],
    seeds=30,
    pilots=["makespan"],
    pilot_seeds=30,
    run=run,
    published={"ME, %": by_method(AIMS, ME), "F, %": by_method(AIMS, F)},
    by_shop=["ME, %"],
    overall=[*OBJECTIVES, "F, %", "F by the due date, %"],
    claims=[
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
