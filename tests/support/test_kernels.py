"""The cache of compiled kernels, and the helper that fills it."""

import os
import subprocess
import sys

import pytest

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
    data = code.read_bytes()
    middle = data.index(b"loops", len(data) // 3)
    code.write_bytes(data[:middle] + bytes(5) + data[middle + 5 :])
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
SCALE, OFFSET, TABLE = 10, 100, np.array([1000])
class Pair(NamedTuple):
    left: int; right: int
@inner
def part(): return 2 * SCALE + TABLE[0]
"""
WHOLE = """
import parts
from parts import part
from eulermotion.support.kernels import kernel
@kernel
def whole(pair): return part() + parts.OFFSET + pair.left
"""


def test_a_change_in_another_file_recompiles_what_depends_on_it(tmp_path):
    script = """
from whole import whole, parts
print(whole(parts.Pair(left=1, right=2)), len(whole.stats.cache_hits))
"""
    (tmp_path / "whole.py").write_text(WHOLE)
    parts = PARTS
    for old, new, result in [
        ("", "", "1121 0"),
        ("class Pair", "UNUSED = 1\nclass Pair", "1121 1"),
        ("2 * SCALE", "3 * SCALE", "1131 0"),
        ("= 10,", "= 20,", "1161 0"),
        (" 100,", " 200,", "1261 0"),
        ("[1000]", "[2000]", "2261 0"),
        ("left: int; right: int", "right: int; left: int", "2261 0"),
    ]:
        (tmp_path / "parts.py").write_text(parts := parts.replace(old, new))
        assert printed(tmp_path, script) == result.split(), new


@pytest.mark.parametrize(
    "change",
    [
        "sys.modules['eulermotion.support.kernel_cache'] = None",
        "from numba.core.caching import Cache; del Cache._impl_class; "
        "import eulermotion.support.kernel_cache as ours; ours.rtsys = None",
    ],
)
def test_numbas_own_cache_is_used_if_its_private_parts_change(tmp_path, change):
    (tmp_path / "loops.py").write_text(f"import sys\n{change}\n{LOOPS}")
    script = "print(loops.two(), len(loops.two.stats.cache_hits))"
    assert printed(tmp_path, script) == ["2", "0"]
    assert printed(tmp_path, script) == ["2", "1"]


def test_the_compiling_helper_has_no_read_pending_on_standard_input(tmp_path):
    """On Windows, such a read would block the loading of scipy.linalg."""
    (tmp_path / "looking.py").write_text(
        "import os\ndef look(): os.write(1, b'%r' % os.read(0, 1))"
    )
    script = """
import looking
from eulermotion.support.workers import started
print(started("eulermotion.support.compiling", [looking.look]).stdout.read().decode())
"""
    assert printed(tmp_path, script) == ["b''"]
