"""Flow lines: the default against best-known values, and against each of its two searches alone."""

import argparse
from statistics import mean

import numpy as np

import fzframework as fz
from common import DATA, gap, table
from objectives import dated


def load(name: str, **options: object) -> fz.Instance:
    return fz.load(DATA / "instances" / "flow" / f"{name}.txt", format="flow", **options)


def solve(problem: fz.ShopProblem, time: float, algorithm: object = None, **settings) -> float:
    seed = options.seed
    return fz.solve(problem, algorithm, time=time, seed=seed, workers=2, settings=settings).value


def against_table(kind: str, variant: str | None = None) -> None:
    gaps = []
    for row in (row for row in table("flow") if row["instance"].startswith(kind)):
        problem = fz.problem_for(load(row["instance"]), variant=variant)
        neh = problem.score(fz.part("sampling", "neh").sample(problem, 1, np.random.default_rng(0)))
        ours, neh = (
            gap(v, float(row["best_known"])) for v in (solve(problem, 15), neh.costs.min())
        )
        gaps.append(ours)
        print(f"{row['instance']:11}{ours:+6.2f} %, NEH{neh:+6.2f} %", flush=True)
    print(f"mean {mean(gaps):+.2f} %")


def disturbed(shop: fz.Instance) -> fz.Instance:
    """One step in twenty is skipped, and as many are swapped with the next."""
    rng, jobs = np.random.default_rng(0), []
    for first, end in zip(shop.first_operation[:-1], shop.first_operation[1:], strict=True):
        route = [each for each in range(first, end) if each == first or rng.random() > 0.05]
        for k in np.flatnonzero(rng.random(len(route) - 1) < 0.05):
            route[k : k + 2] = route[k + 1], route[k]
        choices = (range(*shop.first_option[each : each + 2]) for each in route)
        jobs.append([{int(shop.machine[k]): shop.duration[k, 0] for k in own} for own in choices])
    return fz.Instance.from_jobs(jobs)


def off_the_path() -> None:
    by_jobs = fz.PacedMemetic(local_search="job-order", rounds=10**6)
    for name in ("NPFSP/55", "HFSP/699"):
        problems = {
            "fuzzy": fz.problem_for(load(name, fuzzify="symmetric")),
            "tardiness": fz.problem_for(dated(load(name)), objectives=["total-tardiness"]),
            "flow time": fz.problem_for(load(name), objectives=["flow-time"]),
            "other routes": fz.problem_for(disturbed(load(name))),
        }
        for case, problem in problems.items():
            ours = solve(problem, options.time)
            jobs = gap(ours, solve(problem, options.time, by_jobs))
            operations = gap(ours, solve(problem, options.time, openings=None))
            print(f"{name:10}{case:14}{jobs:+6.2f} % to jobs,{operations:+7.2f} % to operations")


SUITES = {
    "flow": lambda: against_table("NPFSP"),
    "hybrid": lambda: against_table("HFSP"),
    "permutation": lambda: against_table("NPFSP", "permutation"),
    "off-the-path": off_the_path,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="+", choices=SUITES)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--time", type=float, default=5, help="for off-the-path")
    options = parser.parse_args()
    for suite in options.suites:
        SUITES[suite]()
