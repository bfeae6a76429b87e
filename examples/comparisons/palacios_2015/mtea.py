"""MTEA against its two halves, and how well Rob^D predicts the simulated ε."""

import sys
from pathlib import Path

import numpy as np

import fzframework as fz
from fzframework import kernels

sys.path.append(str(Path(__file__).parents[1]))
from runner import Experiment, Trial, ahead, main, near


@kernels.kernel
def makespan_arcs(shop, graph, moves, random, parameters):
    nearly = kernels.makespan(shop, graph) * kernels.crisp(1 - 1e-12)
    for earlier in graph.order:
        later = graph.next[kernels.MACHINE, earlier]
        through = kernels.load(graph.end, earlier) + kernels.departure(
            graph, kernels.MACHINE, earlier
        )
        if later < len(graph.order) and kernels.any_below(nearly, through):
            moves.path[0], moves.path[1] = earlier, later
            kernels.offer_forward(graph, moves, kernels.MACHINE, 0, 1, kernels.crisp(0.0))


class PublishedH:
    """Every arc that is critical for the makespan. On a front, `h` takes one job's paths."""

    def kernel(self, problem: fz.ShopProblem) -> kernels.Kernel:
        return kernels.Kernel(makespan_arcs)


TABU = fz.part("local-search", "dominance-tabu", neighbourhood=PublishedH())
NSGA = {"recipe": "nsga2", "mutation": "inversion"}
ALGORITHMS = {
    "MTEA": ({"recipe": "mtea", "local_search.neighbourhood": PublishedH()}, 60),
    "NSGA-II": (NSGA, 60),
    "tabu alone": (fz.Multistart(sgs="insertion", local_search=TABU), 60),
    "NSGA-II, 1,000 generations": (NSGA, 1000),
}
"""Each with its generations."""


def run(trial: Trial) -> dict:
    problem = fz.problem_for(trial.shop(), objectives=["makespan", "deviation"])
    algorithm, generations = ALGORITHMS[trial.method]
    found = trial.solve(problem, algorithm, generations=generations)
    measures = {"front": found.costs, "evaluations": found.evaluations}
    for scenario in ("uniform", "pignistic") if trial.method == "MTEA" else ():
        errors = [fz.simulate(schedule, scenario, 1000).epsilon for schedule in found.schedules]
        fit = np.corrcoef(found.costs[:, 1], errors)[0, 1] ** 2 if len(errors) > 2 else 0
        measures[f"R² {scenario}, %"] = 100 * fit
    return measures


EXPERIMENT = Experiment(
    title="MTEA and Rob^D",
    source="Section 4.3.3",
    about="The paper states no budget. We give each 60 generations, which favours MTEA, as the "
    "evaluations show. R² is that of Rob^D (`deviation`) and the simulated ε on each run's "
    "front; a front of under three solutions counts 0.",
    their_scale="means over its shops",
    shops=["FT10_F", "LA29_F"],
    methods=list(ALGORITHMS),
    seeds=10,
    run=run,
    published={"R² uniform, %": {"all": {"MTEA": 83}}, "R² pignistic, %": {"all": {"MTEA": 85}}},
    overall=["hypervolume", "evaluations", "R² uniform, %", "R² pignistic, %"],
    claims=[
        ahead("MTEA", "NSGA-II", "hypervolume"),
        ahead("MTEA", "tabu alone", "hypervolume"),
        near("R² under uniform: %", lambda means: means("MTEA", "R² uniform, %"), 83),
        near("R² under pignistic: %", lambda means: means("MTEA", "R² pignistic, %"), 85),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
