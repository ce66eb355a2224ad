"""A digest of all that goes into a kernel's machine code.

Numba builds the functions that a kernel calls, and the constants that it reads, into that kernel's
code, but looks only at the kernel's own file to tell whether the code is out of date.
"""

import hashlib
from collections.abc import Iterator
from functools import cache
from types import CodeType, FunctionType, ModuleType
from typing import Any

import numpy as np


@cache
def fingerprint(function: FunctionType) -> str:
    """It changes with the function's code, and with any code or constant that it can reach."""
    digest = hashlib.sha256()
    for part in _parts(function, set()):
        digest.update(part.encode() + b"\0")
    return digest.hexdigest()


def _parts(value: Any, seen: set[int]) -> Iterator[str]:
    value = getattr(value, "py_func", value)
    if isinstance(value, FunctionType) and not _is_library(value.__module__):
        yield value.__qualname__
        if id(value) not in seen:
            seen.add(id(value))
            cells = [cell.cell_contents for cell in value.__closure__ or ()]
            used = (value.__code__, value.__defaults__, *cells, *_globals_of(value))
            yield from _parts(used, seen)
    elif isinstance(value, CodeType):
        yield f"{value.co_code.hex()} {value.co_names} {value.co_varnames}"
        yield from _parts(value.co_consts, seen)
    elif isinstance(value, tuple | list):
        yield f"{getattr(value, '_fields', '')} {len(value)}"
        for item in value:
            yield from _parts(item, seen)
    elif isinstance(value, frozenset):
        yield str(sorted(map(repr, value)))
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {value.tobytes().hex()}"
    elif isinstance(value, type) and hasattr(value, "_fields"):
        yield f"{value._fields} {vars(value).get('_field_defaults')}"
    elif isinstance(value, ModuleType) or callable(value):
        yield getattr(value, "__name__", "")
    else:
        yield repr(value)


def _globals_of(function: FunctionType) -> list[Any]:
    """Those that it names, with what it may take from any that are modules."""
    names = list(dict.fromkeys(_names(function.__code__)))
    found = [function.__globals__[name] for name in names if name in function.__globals__]
    for value in found:  # grows as it goes, for modules within modules
        if isinstance(value, ModuleType) and not _is_library(value.__name__):
            within = (vars(value)[name] for name in names if name in vars(value))
            found += [item for item in within if not any(item is known for known in found)]
    return found


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names(constant)


def _is_library(module: str | None) -> bool:
    """Numba has its own code for these, and checks its own version."""
    return (module or "").partition(".")[0] in ("numba", "numpy", "math", "cmath", "builtins")
