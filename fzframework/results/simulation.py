"""What happens to a schedule when the durations turn out one way or another."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fzframework.arrays import Floats, Indices, Times
from fzframework.composition import parts, registry
from fzframework.errors import InputError, require_between, require_count, require_one_of
from fzframework.kernels.additions import Additions, new_additions
from fzframework.kernels.simulation import replay
from fzframework.model import fuzzy
from fzframework.model.instance import Instance
from fzframework.model.schedule import Schedule
from fzframework.results.delays import Delays
from fzframework.search.problem import problem_for
from fzframework.search.protocols import Ranking, Scenario

_NUMBERS_A_BLOCK = 2**19
_MOST_JOB_ENDS = 10**8


class Chance(NamedTuple):
    """A share of the realisations, with Wilson's 95 % confidence interval."""

    value: float
    low: float
    high: float

    def __str__(self) -> str:
        return f"{100 * self.value:.1f} % ({100 * self.low:.1f} to {100 * self.high:.1f})"


@dataclass(frozen=True, eq=False, repr=False)
class Simulation:
    """A schedule's order and machines, run through many realisations of the durations."""

    schedule: Schedule
    job_ends: Floats
    """A row for each job, and a column for each realisation."""
    criticality: Floats
    """For each operation, the share of realisations in which it lies on a critical path."""
    bounds: Floats
    """For each realisation, the lower bound on its makespan that `simulate` was asked for."""
    ranking: str | Ranking = "expected"
    """Its index of the fuzzy makespan is the prediction that ε is measured from."""

    @property
    def makespans(self) -> Floats:
        return np.asarray(self.job_ends.max(axis=0))

    @property
    def tardiness(self) -> Floats:
        """How long after its due date each job ends, laid out like `job_ends`."""
        due = self.schedule.instance.due[:, :1]
        return np.where(_in_time(self.job_ends, due), 0.0, self.job_ends - due)

    def goals_met(self, goals: Mapping[str, float]) -> dict[str, Chance]:
        """For each goal on the makespan or the tardiness, the chance of meeting its target."""
        met = {}
        for name, target in goals.items():
            require_one_of("simulated goal", name, SIMULATED_GOALS)
            require_between(name, target, 0)
            met[name] = _chance(_in_time(SIMULATED_GOALS[name](self), target))
        return met

    def percentile(self, percent: ArrayLike) -> Floats:
        return np.asarray(np.percentile(self.makespans, np.asarray(percent, float)))

    def chance_by(self, date: float) -> Chance:
        """The chance that all is done by a date: κ, of Palacios (2015)."""
        require_between("date", date, 0)
        return _chance(_in_time(self.makespans, date))

    def on_time(self, latest: bool = False) -> list[Chance | None]:
        """For each job with a due date, the chance of meeting it, or its latest date."""
        dates = self.schedule.instance.due[:, int(latest)]
        return [
            _chance(_in_time(ends, date)) if np.isfinite(date) else None
            for ends, date in zip(self.job_ends, dates, strict=True)
        ]

    @property
    def epsilon(self) -> float:
        """ε: how far the makespan is from the predicted one, on average, as a share of that."""
        ranking, makespan = parts.part("ranking", self.ranking), np.array([self.schedule.makespan])
        with parts.blame("ranking", ranking):
            predicted = float(np.ravel(ranking.index(fuzzy.widen(makespan)))[0])
        return float(np.abs(self.makespans - predicted).mean() / (predicted or 1))

    @property
    def makespan_error(self) -> float:
        """ME: the mean gap to each realisation's lower bound (González Rodríguez et al., 2010)."""
        return float(
            ((self.makespans - self.bounds) / np.where(self.bounds, self.bounds, 1)).mean()
        )

    @property
    def feasibility_error(self) -> float | None:
        """F: the mean share of due dates that are missed, if there are any."""
        met = [chance.value for chance in self.on_time() if chance is not None]
        return 1 - sum(met) / len(met) if met else None

    def __repr__(self) -> str:
        low, middle, high = self.percentile([5, 50, 95])
        makespan = f"median makespan {middle:.6g}, 90 % from {low:.6g} to {high:.6g}"
        return f"<Simulation of {self.schedule.instance.name}: {makespan}>"


SIMULATED_GOALS: dict[str, Callable[[Simulation], Floats]] = {
    "makespan": lambda runs: runs.makespans,
    "max-tardiness": lambda runs: runs.tardiness.max(axis=0),
    "total-tardiness": lambda runs: runs.schedule.instance.weight @ runs.tardiness,
}


def simulate(
    schedule: Schedule,
    scenario: str | Scenario = "proportional",
    samples: int = 10_000,
    seed: int = 0,
    *,
    bound: str = "quick",
    ranking: str | Ranking = "expected",
) -> Simulation:
    """Draw durations `samples` times, and start each operation as early as the order allows.

    The draws depend on the instance and the seed alone, so schedules are compared on the same ones.
    A variant's timing is run on each draw, unless its delays are planned times, which stay.

    Args:
        schedule: Its order and machines are kept.
        scenario: How durations are drawn.
        samples: How many realisations.
        seed: Of the draws.
        bound: What ME is measured from. `quick` is a realisation's longest job or busiest machine.
            `optimum` solves each realisation with `cp-sat`, which suits small shops and few
            samples; where the solver gives up, its lower bound stands.
        ranking: What predicts the makespan, for ε. Give the one that the schedule was made with.
    """
    instance, ranking = schedule.instance, parts.part("ranking", ranking)
    require_one_of("bound", bound, ("quick", "optimum"))
    if bound == "optimum" and instance.changeovers:
        raise InputError('The bound "optimum" does not fit shops with changeovers. Use "quick".')
    require_count("samples", samples, 1, _MOST_JOB_ENDS // instance.n_jobs)
    require_count("seed", seed, 0)
    delays, critical = Delays(schedule), np.zeros(instance.n_operations)
    jobs = instance.job[schedule.order].tolist()
    last = [k for _, k in sorted(dict(zip(jobs, schedule.order.tolist(), strict=True)).items())]
    job_ends, bounds = list[Floats](), list[Floats]()
    for block in _realisations(schedule, scenario, samples, seed, delays):
        if not delays.follow_durations:
            critical += block.critical.sum(axis=0)
        elif not job_ends:
            critical = samples * delays.criticality(block.durations, block.changeovers)
        job_ends.append((block.ends[:, last] + instance.wait[last]).T)
        bounds.append((_bounds if bound == "quick" else _optima)(instance, block.durations))
    return Simulation(
        schedule, np.hstack(job_ends), critical / samples, np.concatenate(bounds), ranking
    )


def quick_samples(instance: Instance) -> int:
    """2,000 realisations, or in a large shop as many as take a moment."""
    return min(max(4_000_000 // len(instance.machine), 100), 2000)


def median_times(schedule: Schedule, scenario: str | Scenario = "proportional") -> Floats:
    """A row of starts and a row of ends, each as often early as late. They are what is handed out.

    What holds in every realisation holds for them: no two operations overlap, and as each time
    occurred in one, none lies in time off.
    """
    if schedule.instance.points == 1:
        return np.array([schedule.start[:, 0], schedule.end[:, 0]])
    samples = quick_samples(schedule.instance)
    blocks = _realisations(schedule, scenario, samples, 0, Delays(schedule))
    times = np.concatenate([[block.starts, block.ends] for block in blocks], axis=1)
    return np.asarray(np.percentile(times, 50, axis=1, method="inverted_cdf"))


class _Block(NamedTuple):
    durations: Floats
    changeovers: Floats
    """These two have a column for each realisation, and the rest a row."""
    starts: Floats
    ends: Floats
    critical: Indices


def _realisations(
    schedule: Schedule, scenario: str | Scenario, samples: int, seed: int, delays: Delays
) -> Iterator[_Block]:
    instance, count = schedule.instance, schedule.instance.n_operations
    chosen, rng = parts.part("scenario", scenario), np.random.default_rng(seed)
    steps, changeovers = _steps(schedule, real := new_additions(instance)), np.zeros((count, 4))
    for row in schedule.changeovers:
        changeovers[row.operation] = fuzzy.widen(row.duration)
    block = max(16, _NUMBERS_A_BLOCK // len(instance.machine))
    for size in (min(block, samples - done) for done in range(0, samples, block)):
        durations, before = _drawn(chosen, instance, changeovers, size, rng)
        starts, ends = np.zeros((size, count)), np.zeros((size, len(real.wait)))
        ends[:, count : count + instance.n_jobs] = instance.release
        marks = np.zeros(ends.shape, np.uint32)
        times = (before, durations[schedule.option], delays.held(durations, before))
        changeover, work, held = (each.T.copy() for each in times)
        replay(real, steps, changeover, work, held, starts, ends, marks)
        yield _Block(durations, before, starts, ends[:, :count], marks[:, :count])


def draw_durations(
    scenario: Scenario, durations: Times, count: int, rng: np.random.Generator
) -> Floats:
    """A scenario's draws, checked: a row of `count` for each duration."""
    with parts.blame("scenario", scenario):
        drawn = np.asarray(scenario.draw(durations, count, rng), float)
        if drawn.shape != (len(durations), count):
            raise InputError(f"expected the shape {(len(durations), count)}, not {drawn.shape}.")
        low, high = durations[:, :1], durations[:, 3:]
        fault = "outside its duration's support. If it may, set unbounded = True in the class"
        if getattr(scenario, "unbounded", False):
            low, high, fault = 0 * low, 0 * high + fuzzy.LARGEST_TIME, "below 0, or is no time"
        if not (
            _in_time(low * (1 - 1e-12) - 1e-12 * abs(drawn), drawn) & _in_time(drawn, high)
        ).all():
            raise InputError(f"a draw lies {fault}.")
    return np.ascontiguousarray(drawn.clip(low, high))


def assumptions(scenario: str | Scenario) -> str:
    """What a simulation under a scenario takes for granted, in words."""
    chosen = parts.part("scenario", scenario)
    words = f"scenario {registry.name_of('scenario', chosen)}"
    if (correlation := getattr(chosen, "correlation", None)) is not None:
        words += (
            f", durations with a correlation of {correlation:g}"
            if correlation
            else ", independent durations"
        )
    is_unbounded = bool(getattr(chosen, "unbounded", False))
    return words + ", which may exceed their stated ranges" * is_unbounded


def _drawn(
    scenario: Scenario, instance: Instance, changeovers: Times, count: int, rng: np.random.Generator
) -> list[Floats]:
    """Durations and changeovers. To be correlated, they must be drawn in one call."""
    if "changeovers" in instance.additions and getattr(scenario, "correlation", None):
        both = draw_durations(scenario, np.vstack([instance.duration, changeovers]), count, rng)
        return np.split(both, [len(instance.duration)])
    durations = draw_durations(scenario, instance.duration, count, rng)
    if "changeovers" in instance.additions:
        return [durations, draw_durations(scenario, changeovers, count, rng)]
    return [durations, np.zeros((instance.n_operations, count))]


def _steps(schedule: Schedule, real: Additions) -> Indices:
    """The table that `replay` takes."""
    instance, rows, nobody = schedule.instance, [], len(real.wait) - 1
    in_job = list(range(instance.n_operations, instance.n_operations + instance.n_jobs))
    on_machine, with_worker = dict[int, int](), dict[int, int]()
    for operation, job in zip(schedule.order.tolist(), instance.job[schedule.order], strict=True):
        option = schedule.option[operation]
        machine, worker = instance.machine[option], instance.worker[option]
        earlier = (on_machine.get(machine, nobody), with_worker.get(worker, nobody), in_job[job])
        rows.append((operation, machine, real.calendar[option], *earlier))
        on_machine[machine] = in_job[job] = operation
        with_worker[worker] = operation if worker >= 0 else nobody
    return np.array(rows, np.uint32)


def _bounds(instance: Instance, durations: Floats) -> Floats:
    first = instance.first_option[:-1]
    shortest = np.minimum.reduceat(durations, first) if instance.flexible else durations
    jobs = np.add.reduceat(shortest + instance.wait[:, None], instance.first_operation[:-1])
    jobs += instance.release[:, None]
    machines = np.zeros((instance.n_machines, durations.shape[1]))
    for operation in np.flatnonzero(np.diff(instance.first_option) == 1):
        machines[instance.machine[first[operation]]] += shortest[operation]
    return np.asarray(np.vstack([jobs, machines, shortest.sum(axis=0) / len(machines)]).max(axis=0))


def _optima(instance: Instance, durations: Floats) -> Floats:
    proven = []
    for drawn in durations.T:
        real = instance.replace(duration=fuzzy.widen(drawn[:, None]), points=1)
        problem = problem_for(real)
        run = parts.fitting_part("algorithm", "cp-sat", problem).compose(problem)
        run.setup(problem, seed=0).run()
        proven.append(run.lower_bound or 0.0)
    return np.maximum(proven, _bounds(instance, durations))


def _in_time(ends: Floats, date: float | Floats) -> np.ndarray:
    return ends <= date * (1 + 1e-12)


def _chance(met: np.ndarray) -> Chance:
    from scipy.stats import binomtest

    test = binomtest(int(met.sum()), len(met))
    interval = test.proportion_ci(method="wilson")
    return Chance(float(test.statistic), float(interval.low), float(interval.high))
