"""The decorators that compile kernels and their steps."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.compiler import Compiler
from numba.extending import is_jitted

from fzframework.errors import FzError
from fzframework.kernels.caching import attach_cache, remember_source
from fzframework.kernels.compiling import is_cached

Function = TypeVar("Function", bound=Callable[..., Any])

# Without numba's runtime there is no allocation, and so no counting of references to the arrays in
# a named tuple, which would otherwise cost more than the search itself.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


class _Step(Compiler):
    """A step is optimised and made machine code within its kernel, and not also on its own.

    If numba renames these private methods, that work is merely done twice again.
    """

    def __init__(self, typing: Any, target: Any, _: Any, *arguments: Any) -> None:
        library = target.codegen().create_library("step")
        library._optimize_final_module = lambda: None
        library._finalize_final_module = lambda: setattr(library, "_finalized", True)
        super().__init__(typing, target, library, *arguments)
        self.state.flags.no_compile = True

    def compile_extra(self, function: Any) -> Any:
        # numba files compiled code under a C function, which Python calls. This one only raises.
        entry = f"{{{function.__name__} is a step of a kernel, and not for Python to call}}".format
        done = super().compile_extra(function)
        done.target_context.insert_user_function(entry, done.fndesc, [done.library])
        return done._replace(entry_point=entry)


def kernel(function: Function) -> Function:
    """Compile a function when it is first called. It releases the GIL, and is cached on disk."""
    return cached(numba.njit(function, nogil=True, **_OPTIONS))  # type: ignore[no-any-return]


def inline(function: Function) -> Function:
    """Compile a step of a kernel into its callers. It cannot be called from Python."""
    step = numba.njit(
        function, forceinline=True, no_cpython_wrapper=True, pipeline_class=_Step, **_OPTIONS
    )
    remember_source(function)
    vars(step)["is_step"] = True
    return cast(Function, step)


def cached(dispatcher: Any) -> Any:
    """Cache a jitted function on disk. With no source file, each process compiles it anew."""
    if not is_jitted(dispatcher):
        raise FzError("NUMBA_DISABLE_JIT is set, but the kernels only run compiled. Unset it.")
    is_cached[dispatcher] = attach_cache(dispatcher)
    remember_source(dispatcher.py_func)
    return dispatcher
