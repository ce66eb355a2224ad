"""The one way that hot loops are compiled."""

import hashlib
import pickle
import re
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.extending import intrinsic, register_jitable

from eulermotion.support.folders import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# No fast maths: with it, a kernel just compiled and its cached copy round differently.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function, **options: Any) -> Function:
    """Compile on the first call, and keep the result on disk if anywhere can be written."""
    config: Any = numba.config
    file, usual = Path(function.__code__.co_filename), config.CACHE_DIR
    package = file.parents[function.__globals__["__package__"].count(".")]
    config.CACHE_DIR = _folder_for(file, package, usual) if file.is_file() else ""
    try:
        options = _OPTIONS | options
        return cast(Function, numba.njit(cache=bool(config.CACHE_DIR), **options)(function))
    finally:
        config.CACHE_DIR = usual


@cache
def _folder_for(module: Path, package: Path, chosen: str) -> str:
    """It is named by all the source that can go into the module's kernels, so it is never stale.

    Numba builds in what a kernel calls and reads, but looks for changes only in its own file.
    """
    files, digest = [module], hashlib.sha256()
    for file in files:  # grows as it goes
        source, imported = _source_of(file, package)
        digest.update(source)
        files += [other for other in imported if other not in files]
    usual = [package / "__pycache__", cache_folder() / "kernels"]
    for place in [Path(chosen), *usual] if chosen else usual:
        with suppress(OSError):
            folder = place / f"{digest.hexdigest()[:16]}-numba-{numba.__version__}"
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
            for kept in folder.glob("*/*.nb[ic]"):
                if not kept.read_bytes().endswith(pickle.STOP):  # cut short, as by a power cut
                    kept.unlink()
            return str(folder)
    return ""


@cache
def _source_of(file: Path, package: Path) -> tuple[bytes, list[Path]]:
    """With the modules of its own package that it imports from."""
    source, found = file.read_bytes(), []
    line = rf"^from {package.name}\b([\w.]*) import (\([^)]*|.*)"
    for module, names in re.findall(line, source.decode(), re.MULTILINE):
        place = package.joinpath(*module.split("."))
        inside = ["__init__", *re.findall(r"\w+", names)]
        found += [place / name for name in inside] if place.is_dir() else [place]
    return source, [other for place in found if (other := place.with_suffix(".py")).is_file()]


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


@intrinsic
def _trailing_zeros(_: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, False))

    return bits(bits), emit


trailing_zeros = cast(Callable[[int], int], _trailing_zeros)  # for use inside kernels
