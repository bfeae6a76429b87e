"""MTEA against its two halves, and how well Rob^D predicts the simulated ε."""

import sys
from pathlib import Path

import numpy as np

import fzframework as fz
from fzframework import kernels

sys.path.append(str(Path(__file__).parents[1]))
from runner import Attainment, Claim, Experiment, Trial, ahead, main, near
from runner.shops import HARD_JOB_SHOPS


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
    "random": (fz.Multistart(sgs="insertion"), 60),
}
"""Each with its generations."""
FITS = {"uniform": {"random": 71, "MTEA": 83}, "pignistic": {"random": 83, "MTEA": 85}}
"""The published R² in per cent, by scenario."""


def run(trial: Trial) -> dict:
    problem = fz.problem_for(trial.shop(), objectives=["makespan", "deviation"])
    algorithm, generations = ALGORITHMS[trial.method]
    found = trial.solve(problem, algorithm, generations=generations)
    measures = {"evaluations": found.evaluations}
    if trial.method != "random":  # Its far-off front would squeeze the others' hypervolumes.
        measures["front"] = found.costs
    for scenario in (name for name, methods in FITS.items() if trial.method in methods):
        errors = [fz.simulate(schedule, scenario, 1000).epsilon for schedule in found.schedules]
        fit = np.corrcoef(found.costs[:, 1], errors)[0, 1] ** 2 if len(errors) > 2 else 0
        measures[f"R² {scenario}, %"] = 100 * fit
    return measures


def fits(method: str, scenario: str) -> Claim:
    text, measure = f"{method}: R² under {scenario}, %", f"R² {scenario}, %"
    return near(text, lambda means: means(method, measure), FITS[scenario][method])


EXPERIMENT = Experiment(
    title="MTEA and Rob^D",
    source="Section 4.3.3 and Figure 4.12",
    about="The paper states no budget. We give each 60 generations, which favours MTEA, as the "
    "evaluations show. R² is that of Rob^D (`deviation`) and the simulated ε on each run's "
    "front; a front of under three solutions counts 0.",
    their_scale="means over shops that it does not list",
    shops=HARD_JOB_SHOPS,
    methods=list(ALGORITHMS),
    seeds=10,
    run=run,
    published={f"R² {scenario}, %": {"all": theirs} for scenario, theirs in FITS.items()},
    overall=["hypervolume", "evaluations", "R² uniform, %", "R² pignistic, %"],
    attainment=Attainment("MTEA", ["NSGA-II", "tabu alone"], "makespan", "Rob^D"),
    claims=[
        ahead("MTEA", "NSGA-II", "hypervolume"),
        ahead("MTEA", "tabu alone", "hypervolume"),
        *(fits(method, scenario) for scenario, methods in FITS.items() for method in methods),
    ],
)

if __name__ == "__main__":
    main(EXPERIMENT, __file__)
