"""Goals for makespan, tardiness and idleness, with ME and F (González Rodríguez et al., 2010)."""

from statistics import fmean

import fzframework as fz
from harness import average, objective_values, run, show, sized

OBJECTIVES = ["makespan", "max-tardiness", "idleness"]
AIMS = ["makespan", "makespan first", "tardiness", "tardiness first"]
# Table 3, for each of those: ME and F in per cent.
PUBLISHED = {
    "FT06_F": [(0.95, 0.0), (1.53, 0.0), (15.29, 0.0), (5.68, 0.0)],
    "LA11_F": [(0.03, 4.62), (0.12, 0.0), (6.28, 0.41), (5.16, 0.0)],
    "LA12_F": [(0.07, 3.48), (0.23, 0.0), (9.72, 0.78), (6.18, 0.0)],
    "LA13_F": [(0.07, 2.68), (0.15, 0.3), (7.4, 0.85), (3.61, 0.0)],
    "LA14_F": [(0.02, 3.4), (0.1, 0.0), (3.14, 1.37), (1.97, 0.0)],
}


def solve(name: str, **problem: object) -> list[fz.Result]:
    return run([name], {"ga": "ga"}, problem=problem)[name, "ga"]


def for_each_aim(name: str) -> list[list[fz.Result]]:
    alone = solve(name)
    makespan, tardiness, idleness = (
        {"makespan": average(alone)},
        {"max-tardiness": 0},
        {"idleness": 0},
    )
    return [
        alone,
        solve(name, goals=makespan | tardiness | idleness),
        solve(name, objectives=["max-tardiness"]),
        solve(name, goals=tardiness | makespan | idleness),
    ]


def figures(results: list[fz.Result]) -> list[float]:
    """The three objectives; then in per cent ME, F, and F by the latest dates."""
    simulations = [fz.simulate(result.schedule, samples=1000) for result in results]
    return [
        *(fmean(objective_values(results, objective)) for objective in OBJECTIVES),
        100 * fmean(simulation.makespan_error for simulation in simulations),
        100 * fmean(simulation.feasibility_error for simulation in simulations),
        100 * fmean(1 - job.value for each in simulations for job in each.on_time(latest=True)),
    ]


if __name__ == "__main__":
    rows = [
        [name, aim, *figures(results), *theirs]
        for name in sized(["FT06_F", "LA11_F"], list(PUBLISHED))
        for aim, results, theirs in zip(AIMS, for_each_aim(name), PUBLISHED[name], strict=True)
    ]
    errors = ["ME", "F", "F, latest", "Published ME", "Published F"]
    show("Means", ["", "Aim", *OBJECTIVES, *errors], rows)
