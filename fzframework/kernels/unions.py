"""Several neighbourhoods as one."""

from collections.abc import Sequence

from fzframework.arrays import Floats
from fzframework.kernels.calls import Kernel, caller, packed
from fzframework.kernels.graph import Graph
from fzframework.kernels.jit import kernel
from fzframework.kernels.moves import Moves
from fzframework.kernels.rng import Random
from fzframework.kernels.shop import Shop
from fzframework.kernels.versions import is_real
from fzframework.kernels.walk import NEIGHBOURHOOD

_call = caller(*NEIGHBOURHOOD)


def union(shop: Shop, neighbourhoods: Sequence[Kernel]) -> Kernel:
    """The kernel that offers the moves of each of these in turn."""
    return Kernel(_union, packed(neighbourhoods, NEIGHBOURHOOD[is_real(shop)]))


@kernel
def _union(shop: Shop, graph: Graph, moves: Moves, random: Random, parameters: Floats) -> None:
    at = 0
    while at < len(parameters):
        end = at + 2 + int(parameters[at + 1])
        _call(int(parameters[at]), (shop, graph, moves, random, parameters[at + 2 : end]))
        at = end
