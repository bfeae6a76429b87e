"""Goals in open shops: the priorities, the settings, a Pareto swarm, and scenarios I to IV."""

import sys
from pathlib import Path

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, agrees, ahead, ahead_of_quoted, by_method, main
from runner.shops import in_shop, made_crisp

OBJECTIVES = ["makespan", "max-tardiness", "agreement-mean", "agreement-min"]
PAIRS = [pair for other in OBJECTIVES[1:] for pair in (("makespan", other), (other, "makespan"))]
GOALS = {", then ".join(pair): pair for pair in PAIRS}
USUAL, REVERSED = "makespan, then max-tardiness", "max-tardiness, then makespan"
CHANGES = {
    "δ 0": {"sgs.delta": 0},
    "δ 1": {"sgs.delta": 1},
    "other guides": {"personal": 0.1, "social": 0.7},
    "modal durations": {},
}
"""Of the swarm for the usual goals."""
SCENARIOS = {"I": "proportional", "II": "optimistic", "III": "pessimistic", "IV": "extremes"}
PARETO = {"recipe": "pareto-pso", "first_inertia": 0.7, "last_inertia": 0.5, "personal": 0.7}
MAKESPANS = {
    "j8-per20-0": (1016, 1019.14, 1071, 1059, 1036.72),
    "j8-per20-1": (1001, 1002.53, 1023, 1013, 1013.79),
    "j8-per20-2": (1014, 1017.77, 1060, 1048, 1034.66),
    "j8-per10-0": (1050, 1052.32, 1072, 1061, 1083.08),
    "j8-per10-1": (1030, 1032.83, 1064, 1049, 1065.86),
    "j8-per10-2": (1033, 1036.19, 1063, 1052, 1070.77),
    "j7-per20-0": (1001, 1000.97, 1030, 1021, 1004.22),
    "j7-per20-1": (1028, 1030.87, 1081, 1073, 1043.73),
    "j7-per20-2": (1021, 1022.96, 1072, 1059, 1042.05),
    "j7-per10-0": (1030, 1031.37, 1056, 1040, 1066.04),
    "j7-per10-1": (1017, 1017.89, 1048, 1036, 1052.36),
    "j7-per10-2": (1031, 1032.89, 1066, 1058, 1067.27),
}
PUBLISHED = ["makespan", USUAL, "max-tardiness", REVERSED, "MA"]
"""The columns of those makespans. The papers leave out the shops whose jobs are equally long."""


def run(trial: Trial) -> dict:
    shop = trial.shop("symmetric", fz.part("fuzzifier", "due-by-length", latest=1.15))
    everything, method = fz.problem_for(shop, objectives=OBJECTIVES), trial.method
    if method == "MA":
        found = trial.solve(shop, "memetic", generations=900)
        return dict(in_shop(everything, found.schedule).objectives)
    if method in OBJECTIVES:
        found = trial.solve(fz.problem_for(shop, objectives=[method]), "pso")
        return dict(in_shop(everything, found.schedule).objectives)

    # Each target is the worst that the swarm gets for that objective alone.
    worst = dict(zip(OBJECTIVES, (max, max, min, min), strict=True))
    goals = {
        n: worst[n](run[n] for run in trial.pilots[n]) for n in GOALS.get(method, GOALS[USUAL])
    }
    planned = made_crisp(shop, shop.duration[:, 1]) if method == "modal durations" else shop
    found = trial.solve(
        fz.problem_for(planned, goals=goals), {"recipe": "pso"} | CHANGES.get(method, {})
    )
    schedule = in_shop(everything, found.schedule)
    measures = dict(schedule.objectives) | {
        "first goal met, %": 100 * (found.goals[0].deviation == 0)
    }
    for name, scenario in SCENARIOS.items() if method in (USUAL, "modal durations") else ():
        measures[f"met in {name}, %"] = (
            100 * fz.simulate(schedule, scenario, 1000).goals_met(goals)["makespan"].value
        )
    if method in (USUAL, REVERSED):
        front = trial.solve(fz.problem_for(shop, objectives=OBJECTIVES[:2]), PARETO).costs
        own = [measures[name] for name in OBJECTIVES[:2]]
        measures["not dominated, %"] = 100 * (
            not ((front <= own).all(1) & (front < own).any(1)).any()
        )
    return measures


def gains(method: str) -> Claim:
    (first, second), sign = GOALS[method], -1 if "agreement" in GOALS[method][1] else 1
    text = f"{method}: the second gains on being left to itself, by"
    return Claim(text, lambda means: sign * (means(first, second) - means(method, second)), low=0)


def more_often(scenario: str, published: str) -> Claim:
    met = f"met in {scenario}, %"
    return Claim(
        f"fuzzy plans meet the makespan's target more often in {scenario} than modal ones: "
        f"points; published {published}",
        lambda means: means(USUAL, met) - means("modal durations", met),
        low=0,
    ).among("j8", "8 × 8")


EXPERIMENT = Experiment(
    title="Goals in open shops",
    source="Tables 1 and 3 to 6 of the reprint on goals for tardiness, and Tables 3 to 5 of that "
    "on goals for agreement",
    about="Rebuilt durations and due dates. A target is the worst of ten runs for that objective "
    "alone; the papers have thirty. A method that is named after an objective is the swarm for it "
    "alone. MA has 900 generations, as in the swarm's comparison. A plan is held against one "
    "front of the Pareto swarm, and against 1,000 simulations of each scenario.",
    their_scale="ten fuzzy versions of each shop × 30 runs",
    shops=list(MAKESPANS),
    methods=[*OBJECTIVES, "MA", *GOALS, *CHANGES],
    seeds=10,
    pilots=OBJECTIVES,
    pilot_seeds=10,
    run=run,
    published={"makespan": by_method(PUBLISHED, MAKESPANS)},
    overall=[
        *OBJECTIVES,
        "first goal met, %",
        "not dominated, %",
        *(f"met in {n}, %" for n in SCENARIOS),
    ],
    picture=OBJECTIVES[:2],
    claims=[
        *map(agrees, PUBLISHED),
        *map(gains, GOALS),
        ahead_of_quoted(USUAL, "MA"),
        *(ahead(USUAL, other) for other in ("MA", "δ 0", "δ 1", "other guides")),
        Claim(
            "goals are rarely dominated by a front: % not; published 88 and 95",
            lambda m: (m(USUAL, "not dominated, %") + m(REVERSED, "not dominated, %")) / 2,
            low=75,
        ).among("per20", "The per20 shops"),
        more_often("I", "48 against 37"),
        more_often("IV", "12 against 7"),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
