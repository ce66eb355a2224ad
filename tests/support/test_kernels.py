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
    command = [sys.executable, "-c", f"import loops\n{script}"]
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
