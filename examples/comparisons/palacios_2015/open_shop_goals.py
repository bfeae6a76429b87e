"""Goals in open shops: the priorities, the settings, a Pareto swarm, and scenarios I to IV."""

import sys
from pathlib import Path

import fzframework as fz

sys.path.append(str(Path(__file__).parents[1]))
from runner import Claim, Experiment, Trial, ahead, main
from runner.shops import in_shop, made_crisp

OBJECTIVES = ["makespan", "max-tardiness", "agreement-mean", "agreement-min"]
PAIRS = [pair for other in OBJECTIVES[1:] for pair in (("makespan", other), (other, "makespan"))]
GOALS = {", then ".join(pair): pair for pair in PAIRS}
USUAL = "makespan, then max-tardiness"
CHANGES = {
    "δ 0": {"sgs.delta": 0},
    "δ 1": {"sgs.delta": 1},
    "other guides": {"personal": 0.1, "social": 0.7},
    "modal durations": {},
}
"""Of the swarm for the usual goals."""
SCENARIOS = {"I": "proportional", "II": "optimistic", "III": "pessimistic", "IV": "extremes"}
PARETO = {"recipe": "pareto-pso", "first_inertia": 0.7, "last_inertia": 0.5, "personal": 0.7}


def run(trial: Trial) -> dict:
    shop = trial.shop("symmetric", fz.part("fuzzifier", "due-by-length", latest=1.15))
    everything, method = fz.problem_for(shop, objectives=OBJECTIVES), trial.method
    if method in (*OBJECTIVES, "MA"):
        problem = fz.problem_for(shop, objectives=["makespan" if method == "MA" else method])
        found = trial.solve(problem, "memetic" if method == "MA" else "pso")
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
    if method in list(GOALS)[:2]:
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


EXPERIMENT = Experiment(
    title="Goals in open shops",
    source="The two reprints on goals in open shops",
    about="Rebuilt durations and due dates. A target is the worst of ten runs for that objective "
    "alone; the paper has thirty, and a Taguchi design for the settings. A plan is held "
    "against one front of the Pareto swarm, and against 1,000 simulations of each scenario.",
    their_scale="ten fuzzy versions of each 7 × 7 and 8 × 8 shop × 30 runs",
    shops=[
        "j8-per20-0",
        "j8-per10-1",
        "j8-per0-1",
        "j8-per0-2",
        "j8-per10-0",
        "j8-per10-2",
        "j8-per20-1",
        "j8-per20-2",
    ],
    methods=[*OBJECTIVES, "MA", *GOALS, *CHANGES],
    seeds=10,
    pilots=OBJECTIVES,
    pilot_seeds=10,
    run=run,
    published={
        "not dominated, %": {"all": dict(zip(GOALS, (88, 95), strict=False))},
        "met in I, %": {"all": {USUAL: 48, "modal durations": 37}},
        "met in IV, %": {"all": {USUAL: 12, "modal durations": 7}},
    },
    overall=[
        *OBJECTIVES,
        "first goal met, %",
        "not dominated, %",
        *(f"met in {n}, %" for n in SCENARIOS),
    ],
    claims=[
        *map(gains, GOALS),
        *(ahead(USUAL, other) for other in ("MA", "δ 0", "δ 1", "other guides")),
        Claim(
            "Goals are rarely dominated by a front: % not",
            lambda m: (
                (
                    m(USUAL, "not dominated, %")
                    + m("max-tardiness, then makespan", "not dominated, %")
                )
                / 2
            ),
            low=75,
        ),
        Claim(
            "Fuzzy plans meet the makespan's target more often in I: points",
            lambda m: m(USUAL, "met in I, %") - m("modal durations", "met in I, %"),
            low=0,
        ),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
