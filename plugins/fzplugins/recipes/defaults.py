"""The default algorithms. docs/evidence/benchmarks.md has what they reach."""

from dataclasses import dataclass
from typing import Any, ClassVar

import fzframework as fz
from fzplugins.neighbourhoods.fitting import needs_places

_LARGEST_FOR_BEAM = 400
_LARGEST_FROM_RANDOM = 1000
_LARGEST_SEARCHED_WIDELY = 250
_ON_THE_LAST_END = (
    "makespan",
    "simulated-makespan",
    "necessity",
    "possibility",
    "deviation",
    "changes",
)


@dataclass(frozen=True)
class EliteTabu:
    """Tabu searches from splices of elite schedules, which are kept apart until near the end.

    The default for job shops and flexible job shops.
    """

    def compose(self, problem: fz.ShopProblem) -> fz.Template:
        if problem.variants:
            return _under_a_variant(problem)
        size, over_jobs = problem.instance.n_operations, _is_over_jobs(problem)
        patience, spacing = min(max(5 * size, 1000), 10_000), 0.6
        # A small shop converges early, so it can afford to look at more orders of the jobs.
        wide = over_jobs and size <= _LARGEST_SEARCHED_WIDELY
        heat = {"hot": 0.06, "cold": 0.015} if wide else {}
        # Changeovers group a machine's work by family, and a search seldom leaves one grouping.
        grouped = "changeovers" in problem.instance.additions and not over_jobs
        if grouped:
            patience = min(patience, 1000 + size)
        elif _is_bound_by_load(problem):
            patience, spacing = min(max(size // 2, 200), patience), 0.4
        elif needs_places(problem):
            spacing = 0.4
        elif problem.instance.flexible:
            spacing = 0.2
        elif over_jobs:
            spacing = 0.65 if wide else 0.4
        elif _has_long_blocks(problem):
            patience, spacing = min(max(2 * size, 1000), 10_000), 0.3
        return fz.PacedMemetic(
            population=40 if grouped else 30 if wide else 20,
            sampling=_sampling(problem),
            crossover="job-splice" if over_jobs else "splice",
            mutation="job-shift" if over_jobs or grouped else None,
            mutation_rate=0.3,
            local_search=_search(problem, patience, **heat),
            replacement=_apart(spacing),
            rounds=100 if _is_bound_by_load(problem) else 40,
        )


@dataclass(frozen=True)
class BeamTabu:
    """A genetic algorithm whose children guide a beam search, and then get a short tabu search.

    The default for open shops. Above 400 operations, where a beam is too slow, and with
    changeovers, waits or downtime, this is `elite-tabu`.
    """

    def compose(self, problem: fz.ShopProblem) -> fz.Template:
        size = problem.instance.n_operations
        if (
            size > _LARGEST_FOR_BEAM
            or problem.makespan_weights is None
            or problem.instance.additions
        ):
            return EliteTabu().compose(problem)
        delta = 0.5 if size <= 100 else 0.2  # A large shop has enough choices without waiting.
        beam = fz.part("sgs", "beam", width=64, delta=delta, idleness=0.5)
        search = fz.part("local-search", "rebuild", scheme=beam, then=_search(problem, 100))
        return fz.PacedMemetic(
            population=30,
            rounds=0,  # The beams do the work: a few long tabu searches would gain far less.
            crossover="pmx",
            mutation="swap",
            local_search=search,
            replacement=_apart(0.3),
        )


@dataclass(frozen=True)
class ParetoTabu:
    """NSGA-II with a tabu search from some children, towards one objective or a random blend.

    The default for fronts.
    """

    aims: ClassVar = ("front",)

    def compose(self, problem: fz.ShopProblem) -> fz.Template:
        return fz.PacedMemetic(
            population=40,
            search_rate=0.25,
            sampling=_sampling(problem),
            crossover="blend",
            mutation="insertion",
            mutation_rate=0.3,
            replacement="rank-crowding",
            local_search=_search(problem, 10_000),
        )


def _under_a_variant(problem: fz.ShopProblem) -> fz.Template:
    return fz.PacedMemetic(
        population=20,
        sampling=_sampling(problem),
        crossover="job-splice",
        mutation="job-shift",
        mutation_rate=0.3,
        local_search=_search(problem, 1),
        replacement=_apart(0.3),
    )


def _is_over_jobs(problem: fz.ShopProblem) -> bool:
    """Whether the jobs' own ends count, and not only the last of them."""
    return any(name not in _ON_THE_LAST_END for name in problem.objective_names)


def _has_long_blocks(problem: fz.ShopProblem) -> bool:
    return problem.shop == "job" and problem.instance.n_jobs >= 2 * problem.instance.n_machines


def _is_bound_by_load(problem: fz.ShopProblem) -> bool:
    """With many short jobs and a choice of machines, the makespan is mostly the machines' work."""
    instance = problem.instance
    many = instance.n_jobs >= 8 * instance.n_operations / instance.n_jobs
    return many and problem.shop == "flexible" and instance.flexible and not _is_over_jobs(problem)


def _sampling(problem: fz.ShopProblem) -> Any:
    """The smaller the shop, the farther a search gets from its start, so the wilder that may be."""
    size = problem.instance.n_operations
    if _is_over_jobs(problem):
        noise = min((400 / size) ** 1.5, 2)
        return fz.part(
            "sampling", "dispatching", rule="atc", foresight=4, remainder=0.1, noise=noise
        )
    if size > _LARGEST_FROM_RANDOM or _has_long_blocks(problem):
        return fz.part("sampling", "dispatching", rule="lrpt", noise=min(750 / size, 2))
    return "random" if problem.instance.shop == "job" else "insertion"


def _apart(spacing: float) -> fz.Replacement:
    diverse: fz.Replacement = fz.part("replacement", "diverse", spacing=spacing, anchored=True)
    return diverse


def _search(problem: fz.ShopProblem, patience: int, **settings: object) -> fz.LocalSearch:
    if problem.variants:
        settings = {"neighbourhood": None, "annealing": "order-annealing"}
    else:
        settings |= _tabu_settings(problem, patience)
    search: fz.LocalSearch = fz.part("local-search", "by-objective", **settings)
    if problem.constraints:
        search = fz.part("local-search", "within-constraints", search=search)
    return search


def _tabu_settings(problem: fz.ShopProblem, patience: int) -> dict[str, object]:
    instance = problem.instance
    more = instance.n_operations // 1200  # A longer path has more moves to go round in.
    settings: dict[str, object] = {"patience": patience, "jitter": 5 + more}
    if more:
        settings["tenure"] = 4 + instance.n_jobs // instance.n_machines + more
    if instance.flexible:  # An iteration costs more, so a search is shorter.
        shorter = min(patience, 100 + 2 * instance.n_operations)
        settings |= {"neighbourhood": "relocation", "jitter": 8 + more, "patience": shorter}
        if _is_bound_by_load(problem):
            settings |= {
                "thrift": 1.3,
                "tenure": 25 + instance.n_jobs // instance.n_machines + more,
            }
    elif _has_long_blocks(problem):
        settings["prune"] = True
    if needs_places(problem):
        shorter = min(patience, 100 + 2 * instance.n_operations)
        return {"neighbourhood": "placement", "tenure": 3, "jitter": 20, "patience": shorter}
    if "changeovers" in instance.additions:  # Its moves are longer, and each forbids more.
        settings |= {"tenure": 3 + more, "jitter": 4 + more}
    return settings
