"""Telling whether two runs are the same run."""

import hashlib
import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from fzframework.composition.parts import FITTING

_DEEPEST = 12
_ADDED_SETTINGS: dict[str, Any] = {
    "prune": False,
    "foresight": 2,
    "remainder": 0,
    "economy": 1,
    "batching": 8,
    "openings": None,
    "correlation": 0,
}
"""Those that released parts have gained, with the values at which they do as they did."""


def as_released(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Without the settings that change nothing, so that stored runs keep their keys."""
    return {
        path: value
        for path, value in settings.items()
        if (path.rpartition(".")[2], value) not in _ADDED_SETTINGS.items()
    }


def digest(*things: Any) -> str:
    """A hash of values and of objects' attributes. Unlike a pickle's, it is the same every time."""
    return hashlib.sha256(json.dumps(_state(things, _DEEPEST)).encode()).hexdigest()[:24]


def _state(thing: Any, depth: int) -> Any:
    if thing is None or isinstance(thing, str | int | float):
        return thing
    if isinstance(thing, np.ndarray | np.generic | bytes):
        return repr(thing if isinstance(thing, bytes) else thing.tolist())
    if depth == 0 or hasattr(thing, "__qualname__"):  # A class or a function goes by its name.
        return getattr(thing, "__qualname__", None)
    if isinstance(thing, Mapping):
        return _state(list(thing.items()), depth)
    if isinstance(thing, list | tuple):
        return [_state(item, depth - 1) for item in thing]
    state = getattr(thing, "__dict__", None)
    state = state and {name: value for name, value in state.items() if name != FITTING}
    return [type(thing).__qualname__, _state(state, depth)]
