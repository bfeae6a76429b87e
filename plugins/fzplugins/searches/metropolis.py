"""Metropolis's test for costs of any scale: the temperature follows a wanted rate of acceptance."""

import math
from typing import NamedTuple

import numpy as np

import fzframework as fz
from fzframework import Floats
from fzframework.kernels import CURRENT, TRIAL, Random, Walk, inline, lead, uniform

REFUSED = -1.0
_ADAPTING = 0.1
"""The share by which the temperature falls when a worse solution is taken."""
_LEAP = 1e6
"""A loss of so many times the cost gives up a constraint or a goal, and is never taken."""


class Thermostat(NamedTuple):
    trials: int
    hot: float
    cold: float
    """The share of worse trials to take, at first and at last."""
    targets: Floats
    temperature: Floats
    """For each key, as a share of its value."""


def new_thermostat(
    problem: fz.ShopProblem, effort: fz.Effort, trials: int, hot: float, cold: float
) -> Thermostat:
    # A trajectory goes on from its best schedule, which the first heat would only melt again.
    cooled = (cold / hot) ** effort.progress if effort.spend_all else 1.0
    width = problem.judge().width
    targets = problem.targets if problem.aim == "goals" else np.zeros(0)
    return Thermostat(
        trials=int(effort.evaluations if effort.spend_all else min(effort.evaluations, trials)),
        hot=float(hot * cooled),
        cold=float(cold),
        targets=np.append(targets, np.full(width - len(targets), -np.inf)),
        temperature=np.zeros(width),
    )


@inline
def rate_at(thermostat: Thermostat, trial: int) -> float:
    return float(thermostat.hot * (thermostat.cold / thermostat.hot) ** (trial / thermostat.trials))


@inline
def weigh(walk: Walk, thermostat: Thermostat, rate: float) -> float:
    """`REFUSED`, or by what share the trial changes the first key that differs."""
    for key in range(len(thermostat.temperature)):
        loss = lead(walk, CURRENT, TRIAL, key)
        if loss != 0:
            cost = walk.keys[CURRENT, key]
            change: float = min(abs(loss / cost), _LEAP)
            is_barred = change == _LEAP or cost <= thermostat.targets[key]
            if loss > 0 and (is_barred or not takes(thermostat, key, change, rate, walk.random)):
                return REFUSED
            return min(change, 1.0)
    return 0.0


@inline
def takes(thermostat: Thermostat, key: int, loss: float, rate: float, random: Random) -> bool:
    """Whether to take a loss, as a share of the key. Either answer steers the temperature."""
    temperature = thermostat.temperature[key] or loss * rate
    is_taken: bool = loss <= -temperature * math.log(1 - uniform(random))
    warming = 1 / (1 + _ADAPTING) if is_taken else 1 + _ADAPTING * rate / (1 - rate)
    thermostat.temperature[key] = temperature * warming
    return is_taken
