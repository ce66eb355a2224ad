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
one, two = kernel(one), kernel(two)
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
    script = "print(loops.one(), loops.two(), len(loops.one.stats.cache_hits | loops.two.stats.cache_hits))"
    assert printed(tmp_path, script) == ["1", "2", "0"]
    next(tmp_path.rglob("*one*.nbi")).write_bytes(b"")
    code = next(tmp_path.rglob("*two*.nbc"))
    data = code.read_bytes()
    middle = data.index(b"loops", len(data) // 3)
    code.write_bytes(data[:middle] + bytes(5) + data[middle + 5 :])
    assert printed(tmp_path, script) == ["1", "2", "0"]
    assert printed(tmp_path, "print(loops.one(), len(loops.one.stats.cache_hits))") == ["1", "1"]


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
