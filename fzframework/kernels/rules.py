"""A problem's variants as kernels see them. Each timetable has its own copy."""

from typing import Any, NamedTuple

import numpy as np
from numba import types

from fzframework.arrays import Floats, Times
from fzframework.kernels.calls import FLOATS, TIMES
from fzframework.kernels.points import new_times


class Rule(NamedTuple):
    repairs: Floats
    """Their kernels, as `calls.packed` lists them."""
    timing: int
    """The address of its kernel, or 0."""
    parameters: Floats
    is_planned: bool
    """Whether the timing's delays are planned times."""
    is_fuzzy: bool
    durations: Times
    """Those of the options and then of the changeovers, twice: expected, and room for a draw."""
    violation: Floats
    """One number: what the timing last returned."""


RULE = types.NamedTuple(
    [FLOATS, types.int64, FLOATS, types.boolean, types.boolean, TIMES, FLOATS], Rule
)


def new_rule(shop: Any) -> Rule:
    """With no variant yet. Only a shop that `rehearse` must time in full has room for durations."""
    real, durations = shop.real, new_times(0)
    if real.has_timing or real.n_workers or real.has_assemblies:
        given = np.vstack([shop.given_duration, real.given_changeover])
        durations = new_times(2 * len(given))
        durations[: len(given)] = given.mean(axis=1, keepdims=True)
    return Rule(np.zeros(0), 0, np.zeros(0), False, False, durations, np.zeros(1))
