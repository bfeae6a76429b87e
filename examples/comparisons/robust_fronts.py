"""MTEA against its two halves, and how well Rob^D predicts simulated ε (Palacios, 2015)."""

from statistics import correlation, fmean

import fzframework as fz
from harness import by_algorithm, run, show, sized

PROBLEM = {"objectives": ["makespan", "deviation"]}
ALGORITHMS = {
    "mtea": "mtea",
    "NSGA-II alone": {"recipe": "nsga2", "mutation": "inversion"},
    "Tabu search alone": fz.Multistart(sgs="insertion", local_search="dominance-tabu"),
}
PUBLISHED_R2 = {
    ("random", "uniform"): 0.71,
    ("mtea", "uniform"): 0.83,
    ("random", "pignistic"): 0.83,
    ("mtea", "pignistic"): 0.85,
}


def r_squared(fronts: list[fz.Result], scenario: str) -> float:
    schedules = [schedule for front in fronts for schedule in front.schedules]
    errors = [fz.simulate(schedule, scenario, 1000).epsilon for schedule in schedules]
    return correlation([schedule.objectives["deviation"] for schedule in schedules], errors) ** 2


if __name__ == "__main__":
    names = sized(["FT10_F"], ["FT10_F", "LA29_F"])
    runs = run(names, ALGORITHMS, problem=PROBLEM, time=sized(0.3, 3))
    rows = [[n, *map(fmean, by_algorithm(fz.hypervolumes, runs, n).values())] for n in names]
    show("Mean hypervolume. Published: MTEA is far above both", ["", *ALGORITHMS], rows)

    runs |= run(names, {"random": fz.Multistart(sgs="insertion")}, problem=PROBLEM, generations=10)
    rows = [
        [label, scenario, *(r_squared(runs[name, label], scenario) for name in names), theirs]
        for (label, scenario), theirs in PUBLISHED_R2.items()
    ]
    show("R² of Rob^D and ε", ["Fronts of", "Scenario", *names, "Published mean"], rows)
