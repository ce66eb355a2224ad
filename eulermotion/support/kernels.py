"""The one way that hot loops are compiled."""

import pickle
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, serialize
from numba.core.runtime import rtsys
from numba.cpython.unsafe import numbers
from numba.extending import register_jitable

Function = TypeVar("Function", bound=Callable[..., Any])

trailing_zeros = cast(Callable[[int], int], numbers.trailing_zeros)  # for use inside kernels

# No fast maths: with it, a kernel just compiled and its cached copy round differently.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


class _Checksummed(caching.CompileResultCacheImpl):
    """Damaged machine code would load, and then crash."""

    def reduce(self, cres: Any) -> tuple[int, bytes]:
        data = serialize.dumps(super().reduce(cres))
        return zlib.crc32(data), data

    def rebuild(self, target_context: Any, payload: tuple[int, bytes]) -> Any:
        if zlib.crc32(payload[1]) != payload[0]:
            raise ValueError("the checksum is wrong")
        return super().rebuild(target_context, pickle.loads(payload[1]))


class _Cache(caching.FunctionCache):
    """A cache only saves time, so no fault in it may stop the work."""

    _impl_class = _Checksummed

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            # Numba would first import all that compiling needs, which takes half a second.
            rtsys.initialize(target_context)
            return self._load_overload(sig, target_context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(Exception):
            super().save_overload(sig, data)


def kernel(function: Function, **options: Any) -> Function:
    """Compile on the first call, and keep the result on disk if anywhere can be written."""
    dispatcher: Any = numba.njit(**_OPTIONS, **options)(function)
    with suppress(RuntimeError):
        dispatcher._cache = _Cache(function)
    return cast(Function, dispatcher)


def is_kept(dispatcher: Any) -> bool:
    """Whether this is a kernel that another process could compile for us."""
    return isinstance(getattr(dispatcher, "_cache", None), _Cache)


def inner(function: Function) -> Function:
    """A part of a kernel that allocates nothing and is never called from Python.

    It compiles in a fraction of the time, as it needs no wrapper and counts no references.
    """
    return cast(Function, register_jitable(_nrt=False, **_OPTIONS)(function))


def kept_inner(function: Function) -> Function:
    """A large inner part that has a cache of its own, so that a helper can compile it."""
    return kernel(function, _nrt=False)


def inlined(function: Function) -> Function:
    """A short part that calls many others. By itself, it would have them all optimised again."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))
