"""The one way that hot loops are compiled."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

# No fast maths: with it, a kernel just compiled and its cached copy round differently.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function, **options: Any) -> Function:
    """Compile on the first call, and keep the result on disk if anywhere can be written."""
    options = _OPTIONS | options
    dispatcher: Any = numba.njit(**options)(function)
    try:
        from eulermotion.support.kernel_cache import attach

        attach(dispatcher, repr(options))
    except Exception:
        with suppress(RuntimeError):  # there is nowhere to write
            dispatcher = numba.njit(cache=True, **options)(function)
    return cast(Function, dispatcher)


def is_kept(dispatcher: Any) -> bool:
    """Whether this is a kernel that another process could compile for us."""
    return dispatcher.stats.cache_path is not None


def inner(function: Function, **options: Any) -> Function:
    """A part of a kernel that allocates nothing and is never called from Python.

    It compiles in a fraction of the time, as it needs no wrapper and counts no references.
    """
    return cast(Function, register_jitable(_nrt=False, **_OPTIONS, **options)(function))


def small_inner(function: Function) -> Function:
    """An inner part whose arguments take longer to pass than it takes to run."""
    return inner(function, forceinline=True)


def kept_inner(function: Function) -> Function:
    """A large inner part that has a cache of its own, so that a helper can compile it."""
    return kernel(function, _nrt=False)


def inlined(function: Function) -> Function:
    """A short part that calls many others. By itself, it would have them all optimised again."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


def _counted_zeros(bits: int) -> int:
    count = 0
    while count < 64 and not bits >> count & 1:
        count += 1
    return count


trailing_zeros: Callable[[int], int]  # for use inside kernels
try:
    from numba.cpython.unsafe.numbers import trailing_zeros  # type: ignore[assignment,no-redef]
except ImportError:
    trailing_zeros = inner(_counted_zeros)
