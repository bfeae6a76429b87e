"""Calling a part's kernel from one of ours, by its address.

Our kernels see only a number, so they are compiled once, whichever parts are plugged in.
"""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from numba import types
from numba.core.errors import NumbaError
from numba.extending import intrinsic, is_jitted

from fzframework.arrays import Floats
from fzframework.errors import PluginError
from fzframework.kernels.jit import kernel

FLOATS = types.float64[::1]
TIMES = types.float64[:, ::1]
INDICES = types.uint32[::1]
INTEGERS = types.int64[::1]
INDEX_TABLE = types.uint32[:, ::1]
RANDOM = types.uint64[::1]

_addresses: dict[tuple[object, int], int] = {}


class Kernel(NamedTuple):
    """A part's jitted function, and the numbers that it is given as its last argument."""

    function: Callable[..., Any]
    parameters: Sequence[float] | Floats = ()

    def address(self, signature: Any) -> int:
        """Compile the function for a signature, or load it from the cache."""
        key = (self.function, id(signature))  # Hashing a signature takes longer than many kernels.
        if key not in _addresses:
            _addresses[key] = _compile(self.function, signature)
        return _addresses[key]

    def numbers(self) -> Floats:
        """A fresh copy of the parameters, which the function may also use as scratch space."""
        return np.array(self.parameters, dtype=np.float64).ravel()


def packed(kernels: Sequence[Kernel], signature: Any) -> Floats:
    """For each: its address, which a float holds exactly, the count of its numbers, and those."""
    rows = ([each.address(signature), len(each.numbers()), *each.numbers()] for each in kernels)
    return np.concatenate([[], *rows])


def _compile(function: Any, signature: Any) -> int:
    name = f"{function.__module__}.{function.__qualname__}"
    if not is_jitted(function):
        raise PluginError(f"{name} is not jitted: decorate it with @kernel.")
    if hasattr(function, "is_step"):  # It has no machine code of its own.
        function = kernel(function.py_func)
    try:
        function.compile(signature)
    except (NumbaError, TypeError) as error:
        raise PluginError(f"{name} does not compile: {error}") from error
    compiled = function.overloads[signature.args]
    if compiled.signature != signature:
        raise PluginError(f"{name} must return {signature.return_type}.")
    return int(compiled.library.get_pointer_to_function(compiled.fndesc.llvm_func_name))


def caller(*signatures: Any) -> Any:
    """Make `call(address, arguments)` for kernels of a signature. Their exceptions pass through.

    Of several signatures, the type of the first argument chooses one.
    """

    def call(_: Any, address: Any, arguments: Any) -> Any:
        signature = next((s for s in signatures if s.args[0] == arguments[0]), signatures[0])

        def generate(context: Any, builder: Any, _: Any, values: Any) -> Any:
            convention, result = context.call_conv, signature.return_type
            pointer = convention.get_function_type(result, signature.args).as_pointer()
            unpacked = [builder.extract_value(values[1], k) for k in range(len(signature.args))]
            status, value = convention.call_function(
                builder, builder.inttoptr(values[0], pointer), result, signature.args, unpacked
            )
            with builder.if_then(status.is_error, likely=False):
                convention.return_status_propagate(builder, status)
            return value

        return signature.return_type(types.int64, types.Tuple(signature.args)), generate

    return intrinsic(call)
