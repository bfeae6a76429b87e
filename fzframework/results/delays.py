"""How a variant holds work back when the durations turn out one way or another."""

from typing import Any

import numpy as np

from fzframework.arrays import Floats
from fzframework.kernels.points import new_times
from fzframework.kernels.rehearsal import run_through
from fzframework.model import fuzzy
from fzframework.model.schedule import Schedule
from fzframework.search.problem import problem_for
from fzframework.search.variants import is_planned, timer

_MOST_PLACEMENTS = 5 * 10**7
"""For criticality under a timing, which takes a run for each operation and realisation."""
_NUDGE = 1e-7


class Delays:
    """Durations have a column for each realisation, and a row for each option or operation."""

    def __init__(self, schedule: Schedule) -> None:
        self._schedule, variants = schedule, list(schedule.variants.values())
        self.follow_durations = timer(variants) is not None and not is_planned(variants)
        if self.follow_durations:
            self._shop, self._timetable = _own_changeovers(schedule)

    def held(self, durations: Floats, changeovers: Floats) -> Floats:
        """For each operation, a time before which it does not start."""
        held, planned = np.zeros(changeovers.shape), self._schedule.held_until
        if self.follow_durations:
            self._run(np.vstack([durations, held[:1], changeovers]), held)
        elif planned is not None:
            held += fuzzy.expected(planned)[:, None]
        return held

    def criticality(self, durations: Floats, changeovers: Floats) -> Floats:
        """Only the timing knows what waits for what, so each operation is made longer in turn."""
        options = self._schedule.option
        count = max(_MOST_PLACEMENTS // len(options) ** 2, 1)
        samples = np.vstack([durations, 0 * durations[:1], changeovers])[:, :count].copy()
        usual, shares = self._run(samples, samples[:0]), []
        for option in options.tolist():
            samples[option] += _NUDGE * usual
            shares.append((self._run(samples, samples[:0]) > usual * (1 + _NUDGE / 2)).mean())
            samples[option] = durations[option, :count]
        return np.array(shares)

    def _run(self, samples: Floats, starts: Floats) -> Floats:
        """The makespans."""
        ends = np.zeros((self._schedule.instance.n_jobs, samples.shape[1]))
        run_through(self._shop, self._timetable, samples, ends, starts)
        return np.asarray(ends.max(axis=0))


def _own_changeovers(schedule: Schedule) -> tuple[Any, Any]:
    """A shop and its timetable, in which the changeover before operation k is in the row k + 1."""
    instance, count = schedule.instance, schedule.instance.n_operations
    variant = timer(list(schedule.variants.values()))
    problem = problem_for(instance, shop=instance.shop, variant=variant)
    shop: Any = problem.arrays
    real, times = shop.real, new_times(count + 1)
    real = real._replace(
        machine_key=0 * real.machine_key,
        from_key=0 * real.from_key,
        to_key=np.pad(np.arange(1, count + 1), (0, len(real.to_key) - count)),
        keys=real.keys[:0],
        rows=np.arange(count + 1, dtype=np.uint32),
        changeover=times,
        given_changeover=times,
    )
    shop = shop._replace(real=real)
    timetable = problem.rules.timetable(shop)
    timetable.order[:], timetable.option[:] = schedule.order, schedule.option
    return shop, timetable
