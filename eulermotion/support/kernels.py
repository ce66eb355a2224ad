"""The one way that hot loops are compiled."""

import hashlib
import pickle
import re
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache, cached_property
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache, NullCache
from numba.core.runtime import rtsys
from numba.extending import intrinsic, register_jitable

from eulermotion.support.folders import cache_folder

Function = TypeVar("Function", bound=Callable[..., Any])

# No fast maths: with it, a kernel just compiled and its cached copy round differently.
_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def kernel(function: Function) -> Function:
    """One that makes no array or list, and calls none that does. It compiles much sooner."""
    return allocating_kernel(function, _nrt=False)


def allocating_kernel(function: Function, **options: Any) -> Function:
    """Compile on the first call, and keep the result on disk if anywhere can be written."""
    dispatcher: Any = numba.njit(**_OPTIONS, **options)(function)
    dispatcher._cache = _Cache(function, options.get("_nrt", True))
    return cast(Function, dispatcher)


class _Cache:
    """Numba's own, but opened only for a kernel that is called, and quicker to load from."""

    def __init__(self, function: Callable[..., Any], allocates: bool) -> None:
        self._function, self._allocates = function, allocates
        # Now, as an upgrade may change the files before the kernel is first called.
        self._digest = _digest_of(Path(function.__code__.co_filename), _package_of(function))

    @cached_property
    def _kept(self) -> Any:
        config: Any = numba.config
        usual = config.CACHE_DIR
        config.CACHE_DIR = self._digest and _folder(
            self._digest, _package_of(self._function), usual
        )
        try:
            return FunctionCache(self._function) if config.CACHE_DIR else NullCache()
        finally:
            config.CACHE_DIR = usual

    def __getattr__(self, name: str) -> Any:
        return getattr(self._kept, name)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba would first import its whole compiler, which is a fifth of a short run."""
        if self._allocates:
            rtsys.initialize(context)
        try:
            return self._kept._load_overload(signature, context) if self.cache_path else None
        except (pickle.UnpicklingError, EOFError):  # cut short, as by a power cut
            return self._kept.flush()


def _package_of(function: Callable[..., Any]) -> Path:
    return Path(function.__code__.co_filename).parents[
        function.__globals__["__package__"].count(".")
    ]


@cache
def _digest_of(module: Path, package: Path) -> str:
    """Of all the source that can go into the module's kernels, so that their cache is never stale.

    Numba builds in what a kernel calls and reads, but looks for changes only in its own file.
    """
    if not module.is_file():
        return ""
    files, digest = [module], hashlib.sha256()
    for file in files:  # grows as it goes
        source, imported = _source_of(file, package)
        digest.update(source)
        files += [other for other in imported if other not in files]
    return digest.hexdigest()[:16]


@cache
def _folder(digest: str, package: Path, chosen: str) -> str:
    usual = [package / "__pycache__", cache_folder() / "kernels"]
    for place in [Path(chosen), *usual] if chosen else usual:
        with suppress(OSError):
            folder = place / f"{digest}-numba-{numba.__version__}"
            folder.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=folder).close()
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


def first_compiling() -> bool:
    """True once for each installation, or always if there is nowhere to keep kernels."""
    here, config = Path(__file__), cast(Any, numba.config)
    if not (folder := _folder("notice", here.parents[1], config.CACHE_DIR)):
        return True
    # Numba too tells one installation from another by the times of its files.
    mark = Path(folder, f"begun-{sys.implementation.cache_tag}-{here.stat().st_mtime_ns}")
    first = not mark.exists()
    mark.touch()
    return first


def inner(function: Function, **options: Any) -> Function:
    """A part of a kernel that allocates nothing and is never called from Python.

    It compiles in a fraction of the time, as it needs no wrapper.
    """
    return cast(Function, register_jitable(_nrt=False, **_OPTIONS, **options)(function))


def small_inner(function: Function) -> Function:
    """An inner part whose arguments take longer to pass than it takes to run."""
    return inner(function, forceinline=True)


def inlined(function: Function) -> Function:
    """A short part that calls many others. By itself, it would have them all optimised again."""
    return cast(Function, numba.njit(inline="always", **_OPTIONS)(function))


@intrinsic
def _trailing_zeros(_: Any, bits: Any) -> Any:
    def emit(context: Any, builder: Any, __: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(numba.boolean, False))

    return bits(bits), emit


trailing_zeros = cast(Callable[[int], int], _trailing_zeros)  # for use inside kernels
