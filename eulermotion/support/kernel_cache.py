"""A safer and quicker cache of machine code than numba's own, built on numba's private parts.

If those change, importing or using this module fails, and `kernels.py` does without it.
"""

import pickle
import zlib
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from numba.core import caching, serialize, types
from numba.core.runtime import rtsys

from eulermotion.support.fingerprints import fingerprint


class _Checksummed(caching.CompileResultCacheImpl):
    """Damaged machine code would load, and then crash."""

    def reduce(self, cres: Any) -> tuple[int, bytes]:
        data = serialize.dumps(super().reduce(cres))
        return zlib.crc32(data), data

    def rebuild(self, target_context: Any, payload: tuple[int, bytes]) -> Any:
        if zlib.crc32(payload[1]) != payload[0]:
            raise ValueError("the checksum is wrong")
        return super().rebuild(target_context, pickle.loads(payload[1]))


class KernelCache(caching.FunctionCache):
    """A cache only saves time, so no fault in it may stop the work."""

    _impl_class = _Checksummed

    def __init__(self, function: Any, options: str) -> None:
        super().__init__(function)
        self._options = options

    def _index_key(self, sig: Any, codegen: Any) -> Any:
        # With a new stamp, the old entries are dropped and their files are used again.
        self._cache_file._source_stamp = fingerprint(self._py_func), self._options
        return super()._index_key(sig, codegen), tuple(_fields_in(getattr(sig, "args", sig)))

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


def _fields_in(arguments: Any) -> Iterator[str]:
    """To numba, a named tuple is the same type after two of its fields have changed places."""
    for argument in arguments:
        if isinstance(argument, types.BaseTuple):
            yield from getattr(argument, "fields", ())
            yield from _fields_in(argument)


def attach(dispatcher: Any, options: str) -> None:
    """Raises an error if numba no longer has the parts that the cache replaces."""
    cache = KernelCache(dispatcher.py_func, options)
    for owner, names in (
        (dispatcher, ["_cache"]),
        (caching.FunctionCache, ["_impl_class", "_index_key", "_load_overload"]),
        (cache, ["_py_func"]),
        (cache._cache_file, ["_source_stamp"]),
        (rtsys, ["initialize"]),
    ):
        for name in names:
            getattr(owner, name)
    dispatcher._cache = cache
