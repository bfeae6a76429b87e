"""An instance as kernels see it."""

from typing import NamedTuple

import numpy as np
from numba import types

from fzframework.arrays import Floats, Indices, Times
from fzframework.kernels.additions import ADDITIONS, new_additions
from fzframework.kernels.calls import FLOATS, INDICES, TIMES
from fzframework.kernels.points import new_times
from fzframework.kernels.versions import real_tuple
from fzframework.model import fuzzy
from fzframework.model.instance import Instance


class Shop(NamedTuple):
    """The arrays of an `Instance`, under the same names."""

    first_operation: Indices
    first_option: Indices
    job: Indices
    machine: Indices
    duration: Times
    """What schemes and searches plan with, using the interpolated maximum.

    Under the ranked maximum this is the expected duration in all four points: the expected value
    is linear, so the crisp times that follow are the expected values of the ranked ones.
    """
    given_duration: Times
    release: Floats
    due: Floats
    weight: Floats
    repeated: Indices
    """Whether each point of `duration` only repeats the one before, as a triangle's third does."""
    n_machines: int
    ordered: bool
    ranked: bool


SHOP = types.NamedTuple(
    [
        *[INDICES] * 4,
        TIMES,
        TIMES,
        FLOATS,
        TIMES,
        FLOATS,
        INDICES,
        types.int64,
        *[types.boolean] * 2,
    ],
    Shop,
)


RealShop = real_tuple(Shop, "real")
REAL_SHOP = types.NamedTuple([*SHOP, ADDITIONS], RealShop)


def new_shop(
    instance: Instance, ranked: bool = False, varied: bool = False, timed: bool = False
) -> Shop:
    """A shop with additions, or that is `varied` by a variant, is of the type for real shops."""
    duration, given = new_times(len(instance.machine)), new_times(len(instance.machine))
    given[:] = instance.duration
    duration[:] = fuzzy.expected(given)[:, None] if ranked else given
    shop = Shop(
        first_operation=instance.first_operation.astype(np.uint32),
        first_option=instance.first_option.astype(np.uint32),
        job=instance.job.astype(np.uint32),
        machine=instance.machine.astype(np.uint32),
        duration=duration,
        given_duration=given,
        release=instance.release.copy(),
        due=instance.due.copy(),
        weight=instance.weight.copy(),
        repeated=np.append(False, ~np.diff(duration).any(axis=0)).astype(np.uint32),
        n_machines=instance.n_machines,
        ordered=bool(instance.ordered),
        ranked=ranked,
    )
    is_plain = not (instance.additions or varied)
    return shop if is_plain else RealShop(*shop, new_additions(instance, ranked, timed))
