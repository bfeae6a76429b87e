"""Workers and assemblies, as steps for kernels. In a plain shop, these compile to nothing.

Each step takes a shop or a graph.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic
from numba.np.arrayobj import populate_array

from fzframework.arrays import Index, Indices
from fzframework.kernels.calls import INDICES
from fzframework.kernels.versions import in_plain_shops, in_real_shops


@in_plain_shops
def worker_of(shop: Any, option: Index) -> int:
    """The worker that an option holds, or -1."""
    return -1


@in_real_shops(worker_of)
def _worker_of(shop: Any, option: int) -> int:
    return int(shop.real.worker[np.uint64(option)]) if shop.real.n_workers else -1


@in_plain_shops
def calendar_of(shop: Any, option: Index) -> int:
    """What to give `end_of_work` as the machine, so that it pauses for the option's worker too."""
    return 0


@in_real_shops(calendar_of)
def _calendar_of(shop: Any, option: int) -> int:
    return int(shop.real.calendar[np.uint64(option)])


def _listing(name: str) -> Callable[[Any, Index], Indices]:
    """A view of one operation's part of a table. Without its runtime, numba returns no views."""

    def typer(_: Any, holder: Any, operation: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            view, size = context.make_array(INDICES)(context, builder), cgutils.intp_t
            data, count = view.data, size(0)
            if "real" in holder.fields:
                at = holder.fields.index("real")
                real, fields = builder.extract_value(arguments[0], at), holder.types[at].fields
                table = builder.extract_value(real, fields.index(name))
                table = context.make_array(INDICES)(context, builder, table).data
                first, beyond = (
                    builder.zext(builder.load(builder.gep(table, [place])), size)
                    for place in (arguments[1], builder.add(arguments[1], size(1)))
                )
                data, count = builder.gep(table, [first]), builder.sub(beyond, first)
            populate_array(view, data, [count], [size(4)], size(4), meminfo=None)
            return view._getvalue()

        return INDICES(holder, types.intp), generate

    typer.__name__ = name
    listing: Callable[[Any, Index], Indices] = intrinsic(typer)
    return listing


awaited = _listing("awaited")
"""`awaited(shop, operation)`: the operations whose ends, with their waits, it awaits."""
awaiting = _listing("awaiting")
"""`awaiting(shop, operation)`: the operations that await it."""
