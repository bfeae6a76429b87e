"""The similarity cache where simulating takes most of the time, as in the paper."""

import sys
from pathlib import Path

import numpy as np

import fzframework as fz
from fzframework import kernels

sys.path.append(str(Path(__file__).parents[1]))
from runner import Experiment, Trial, main, near

CACHES = {"no cache": None, "0.95, 100": (0.95, 100), "0.9, 100": (0.9, 100)}


class RobustnessInNumPy:
    """ε over 1,000 uniform scenarios, one operation at a time."""

    expensive, durations = True, None

    def value(self, problem: fz.ShopProblem, timetable: kernels.Timetable) -> float:
        shop = problem.instance
        if self.durations is None:
            low, high = shop.duration[:, :1], shop.duration[:, 3:]
            self.durations = np.random.default_rng(0).uniform(low, high, (len(low), 1000))
        jobs, machines = np.zeros((shop.n_jobs, 1000)), np.zeros((shop.n_machines, 1000))
        for k in timetable.order.tolist():
            job, machine = shop.job[k], shop.machine[k]
            jobs[job] = machines[machine] = (
                np.maximum(jobs[job], machines[machine]) + self.durations[k]
            )
        return float(np.abs(jobs.max(axis=0) / timetable.job_end.max(axis=0).mean() - 1).mean())


def run(trial: Trial) -> dict:
    algorithm = {"recipe": "nsga2"}
    if cache := CACHES[trial.method]:
        algorithm["surrogate"] = fz.part(
            "surrogate", "similarity-cache", similarity=cache[0], size=cache[1]
        )
    problem = fz.problem_for(trial.shop(), objectives=["makespan", RobustnessInNumPy()])
    found = trial.solve(problem, algorithm, generations=60)
    return {"front": found.costs, "hits, %": 100 * (found.hit_rate or 0)}


def saved(method: str):
    return lambda means: 100 * (1 - means(method, "seconds") / means("no cache", "seconds"))


EXPERIMENT = Experiment(
    title="The cache where simulation dominates",
    source="Figures 1 and 2",
    about="The same with a simulator in plain NumPy, for 60 generations.",
    their_scale="10 runs of 3,950 generations",
    shops=["LA29_F"],
    methods=list(CACHES),
    seeds=30,
    run=run,
    overall=["hypervolume", "hits, %", "seconds"],
    picture=["seconds", "hypervolume"],
    claims=[
        near("0.95, 100 saves time: %", saved("0.95, 100"), 21),
        near("0.9, 100 saves time: %", saved("0.9, 100"), 53),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
