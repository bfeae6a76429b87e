"""β-robust open shop schedules, and their simulated κ."""

import sys
from pathlib import Path

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, main

# The threshold, the mean β, and the κ of the best run.
TABLE = {
    "j7-per0-0": (1105.25, 0.2258, 0.983),
    "j8-per0-1": (1106.5, 0.2164, 0.919),
    "j7-per10-0": (1099.5, 0.5294, 1),
    "j8-per10-1": (1074, 0.4162, 0.983),
    "j7-per20-0": (1028.5, 0.5667, 1),
    "j8-per20-0": (1062.75, 0.4975, 1),
    "j7-per0-1": (1140, 0.6231, 1),
    "j7-per0-2": (1136.75, 0.4364, 0.998),
    "j7-per10-1": (1075.75, 0.5383, 1),
    "j7-per10-2": (1079.75, 0.4701, 1),
    "j7-per20-1": (1075, 0.5041, 1),
    "j7-per20-2": (1059.5, 0.3657, 1),
    "j8-per0-2": (1115.75, 0.2561, 0.963),
    "j8-per10-0": (1110, 0.5723, 1),
    "j8-per10-2": (1059.25, 0.2601, 0.985),
    "j8-per20-1": (1048, 0.5445, 1),
    "j8-per20-2": (1059, 0.4451, 0.996),
}
ALGORITHMS = {f"GA, δ {delta}": {"recipe": "beta-ga", "sgs.delta": delta} for delta in (1, 0.25)}


def run(trial: Trial) -> dict:
    threshold = TABLE[trial.name][0]
    necessity = fz.part("objective", "necessity", threshold=threshold)
    problem = fz.problem_for(trial.shop("symmetric"), objectives=[necessity])
    found = trial.solve(problem, ALGORITHMS[trial.method])
    return {
        "β": found.value,
        "κ": fz.simulate(found.schedule, samples=1000).chance_by(threshold).value,
    }


def as_published(method: str) -> list[Claim]:
    return [
        Claim(
            f"{method} has the published β: above it by",
            lambda m: m(method, "β") - m.published("GA, δ 1", "β"),
            -0.1,
            0.1,
        ),
        Claim(f"{method}: κ is near 1", lambda m: m(method, "κ"), low=0.9),
    ]


EXPERIMENT = Experiment(
    title="β-robustness",
    source="Table 1 of the reprint on β-robustness",
    about="The published thresholds, with rebuilt durations. β is the necessity that the makespan"
    " is within the threshold, and κ the share of 1,000 simulations in which it is: here of"
    " each run, in the paper of the best. The paper appears to have δ = 1.",
    their_scale="10 runs",
    shops=list(TABLE),
    methods=list(ALGORITHMS),
    seeds=10,
    run=run,
    published={
        name: {shop: {"GA, δ 1": row[k]} for shop, row in TABLE.items()}
        for k, name in ((1, "β"), (2, "κ"))
    },
    by_shop=["β"],
    overall=["κ"],
    claims=[claim for method in ALGORITHMS for claim in as_published(method)],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
