"""The cache of compiled kernels, and the helper that fills it."""

import ast
import os
import subprocess
import sys
from pathlib import Path

import pytest

import eulermotion
from eulermotion.support.workers import spare_cores

LOOPS = """
from eulermotion.support.kernels import kernel
def one(): return 1
def two(): return 2
one.__module__ = "eulermotion.loops"
def three(): return 3
one, two, three = map(kernel, (one, two, three))
def later(): two(), open("done", "w").close()
"""


def printed(folder, script):
    (folder / "loops.py").exists() or (folder / "loops.py").write_text(LOOPS)
    command = [sys.executable, "-B", "-c", f"import loops\n{script}"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    return subprocess.check_output(
        command, cwd=folder, env=environment, text=True, timeout=120
    ).split()


def test_a_damaged_cache_is_compiled_again_and_mended(tmp_path):
    script = "for f in loops.two, loops.three: print(f(), len(f.stats.cache_hits))"
    assert printed(tmp_path, script) == ["2", "0", "3", "0"]
    next(tmp_path.rglob("*three*.nbi")).write_bytes(b"")
    code = next(tmp_path.rglob("*two*.nbc"))
    code.write_bytes(code.read_bytes()[:100] + bytes(100))
    assert printed(tmp_path, script) == ["2", "0", "3", "0"]
    assert printed(tmp_path, script) == ["2", "1", "3", "1"]


@pytest.mark.skipif(not spare_cores(), reason="needs a second core")
def test_a_helper_compiles_what_is_needed_later(tmp_path):
    script = """
import os, time
from eulermotion.support.compiling import expect_compiling
expect_compiling(loops.later)
loops.one()
while not os.path.exists("done"): time.sleep(0.05)
print(loops.two(), len(loops.two.stats.cache_hits))
"""
    assert printed(tmp_path, script) == ["2", "1"]


PARTS = """
from typing import NamedTuple
import numpy as np
from eulermotion.support.kernels import inner
from own.scales import SCALE
TABLE = np.array([1000])
class Pair(NamedTuple):
    left: int; right: int
@inner
def part(): return 2 * SCALE + TABLE[0]
"""
WHOLE = """
from own import (
    offsets,
)
from own.parts import part
from eulermotion.support.kernels import kernel
@kernel
def whole(pair): return part() + offsets.OFFSET + pair.left
"""
CALL = """
from own.parts import Pair
from own.whole import whole
print(whole(Pair(left=1, right=2)), len(whole.stats.cache_hits))
"""


@pytest.fixture
def own(tmp_path):
    """A package with one kernel, which reaches three other files."""
    files = {"whole": WHOLE, "parts": PARTS, "offsets": "OFFSET = 100", "scales": "SCALE = 10"}
    (tmp_path / "own").mkdir()
    for name, text in (files | {"__init__": "", "other": "UNUSED = 1"}).items():
        (tmp_path / "own" / f"{name}.py").write_text(text)
    assert printed(tmp_path, CALL) == ["1121", "0"]

    def change(name, old, new):
        file = tmp_path / "own" / f"{name}.py"
        file.write_text(file.read_text().replace(old, new))

    return change


def test_a_change_in_another_file_recompiles_what_depends_on_it(tmp_path, own):
    for *change, result in [
        ("other", "1", "2", "1121 1"),
        ("scales", "10", "20", "1141 0"),
        ("offsets", "100", "200", "1241 0"),
        ("parts", "left: int; right: int", "right: int; left: int", "1241 0"),
    ]:
        own(*change)
        assert printed(tmp_path, CALL) == result.split(), change


def test_an_exit_between_the_index_and_the_code_leaves_nothing_stale_to_run(tmp_path, own):
    own("whole", "return part()", "return 5000 + part()")
    stop = """
import os
replace = os.replace
os.replace = lambda old, new: (replace(old, new), new.endswith(".nbi") and os._exit(0))
"""
    assert printed(tmp_path, stop + CALL) == []
    assert printed(tmp_path, CALL) == ["6121", "0"]


@pytest.mark.skipif(not spare_cores(), reason="needs a second core")
def test_the_end_of_a_run_does_not_wait_for_the_compiling_helper(tmp_path):
    script = """
import functools, time
from eulermotion.support.compiling import expect_compiling
expect_compiling(functools.partial(time.sleep, 1000))
print(loops.one())
"""
    assert printed(tmp_path, script) == ["1"]


def test_a_cached_kernel_is_loaded_without_the_rest_of_the_compiler(tmp_path):
    script = "import sys; loops.two(); print('numba.np.linalg' in sys.modules)"
    assert [printed(tmp_path, script) for _ in range(2)] == [["True"], ["False"]]


def test_an_upgrade_while_a_program_runs_leaves_nothing_stale_to_run(tmp_path, own):
    own("scales", "10", "20")
    upgrade = "import own.whole, pathlib; pathlib.Path('own/scales.py').write_text('SCALE = 30')"
    assert printed(tmp_path, upgrade + CALL) == ["1141", "0"]
    assert printed(tmp_path, CALL) == ["1161", "0"]


def test_only_an_allocating_kernel_calls_one():
    """Any other is loaded without numba's runtime, which the one that it called would lack."""
    package = Path(eulermotion.__file__).parent
    trees = [ast.parse(file.read_bytes()) for file in package.rglob("*.py")]
    compiled = {"allocating_kernel", "kernel", "inner", "small_inner", "inlined"}
    functions = [
        (tree, node, mark.id == "allocating_kernel")
        for tree in trees
        for node in tree.body
        for mark in getattr(node, "decorator_list", ())
        if getattr(mark, "id", "") in compiled
    ]
    allocating = [(tree, node.name) for tree, node, allocates in functions if allocates]
    assert allocating
    for tree, node, _ in (own for own in functions if not own[2]):
        seen = {own for home, own in allocating if home is tree or not own.startswith("_")}
        calls = (call.func for call in ast.walk(node) if isinstance(call, ast.Call))
        assert not seen & {getattr(called, "id", "") for called in calls}, node.name
