"""Whatever goes wrong, an older output stays whole and nothing is left behind."""

import errno
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest
from given_layouts import QUICK, sliding

from eulermotion import InputError, OutputError
from eulermotion.support import workers

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals and scripts")
KINDS = ["a.mp4", "a.gif", "a.html", "a.pptx", "a.pdf", "a.svg", "a.png", "a.json"]


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


@pytest.fixture
def older(tmp_path):
    """A folder of older outputs, which the test must leave just as it found it."""
    folder = tmp_path / "older"
    (folder / "frames").mkdir(parents=True)
    for name in (*KINDS, "frames/frame-00001.svg", "frames/frame-00099.svg", "s001.png"):
        (folder / name).write_text("older")
    before = contents(folder)
    yield folder
    assert contents(folder) == before


@posix_only
@pytest.mark.parametrize("name", [*KINDS, "frames/", "new/", "s{step}.png"])
def test_a_write_that_runs_out_of_room(older, name):
    import resource

    layout = sliding()
    layout.save(f"{older.parent}/{name}", **QUICK)  # so that all lazy imports are done
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.raises(OutputError, match="cannot be written"):
        resource.setrlimit(resource.RLIMIT_FSIZE, (600, limits[1]))
        try:
            layout.save(f"{older}/{name}", **QUICK)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@posix_only
@pytest.mark.parametrize(
    "script, message",
    [
        ("echo 'out of luck' >&2; exit 1", "the encoder stopped: out of luck"),
        ("head -c 1000 >/dev/null; kill -9 $$", "the encoder stopped: exit status -9"),
        ("exit 0", "the encoder stopped"),
        (None, "did not start"),
    ],
)
def test_a_dead_encoder(older, tmp_path, monkeypatch, script, message):
    encoder = tmp_path / "encoder"
    if script:
        encoder.write_text(f"#!/bin/sh\n{script}\n")
        encoder.chmod(0o755)
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", str(encoder))
    with pytest.raises(OutputError, match=f"a.mp4: .*{message}"):
        sliding().save(older / "a.mp4", **QUICK)


@posix_only
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_a_stopped_command_leaves_no_file_and_no_process(older, tmp_path, stop):
    sliding(200).save(tmp_path / "long.json")
    command = [sys.executable, "-m", "eulermotion", "render", tmp_path / "long.json"]
    run = subprocess.Popen(
        [*command, "--draft", "--transition", "1.5", "-o", older / "a.mp4"],
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(stop, signal.SIG_DFL),
    )
    # The encoder that joins, one that encodes and, given a second core, a helper with its own
    # and loky's two trackers.
    busy = 6 if workers.spare_cores() else 2
    while len(children := psutil.Process(run.pid).children(recursive=True)) < busy:
        assert run.poll() is None
        time.sleep(0.02)
    # A terminal sends Ctrl-C to the whole group; a supervisor stops only the one process.
    (os.killpg if stop == signal.SIGINT else os.kill)(run.pid, stop)
    assert run.communicate()[1].splitlines()[-1] == "eulermotion: stopped"
    assert run.returncode == 128 + stop
    _, alive = psutil.wait_procs(children, timeout=2)
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in alive)


def test_a_folder_whose_swap_is_cut_short_is_put_back(tmp_path, monkeypatch):
    sliding(1).save(f"{tmp_path}/frames/", **QUICK)
    before = contents(tmp_path)
    rename, calls = Path.rename, iter(range(1000))

    def failing(self, target):
        if next(calls) == 7:
            raise OSError(errno.ENOSPC, "No space left on device")
        return rename(self, target)

    monkeypatch.setattr(Path, "rename", failing)
    with pytest.raises(OutputError, match="No space left"):
        sliding().save(f"{tmp_path}/frames/", **QUICK)
    assert contents(tmp_path) == before


@pytest.mark.parametrize(
    "name, error, message",
    [
        ("a.avi", InputError, "unknown kind of output"),
        ("a{step}.mp4", InputError, "works only for"),
        ("nowhere/a.gif", OutputError, "there is no folder"),
        ("a.gif/", OutputError, "is not a folder"),
        ("x" * 300 + ".gif", OutputError, "cannot be written"),
    ],
)
def test_a_path_that_cannot_work_is_refused(older, name, error, message):
    with pytest.raises(error, match=message):
        sliding().save(f"{older}/{name}")


@posix_only
def test_a_link_and_permissions_survive_and_a_pipe_is_not_replaced(tmp_path):
    real, link = tmp_path / "real.json", tmp_path / "link.json"
    real.write_text("older")
    real.chmod(0o640)
    link.symlink_to(real)
    with pytest.warns(UserWarning, match="kept as"):
        sliding().save(link)
    assert (
        link.is_symlink() and real.stat().st_mode & 0o777 == 0o640 and "frames" in real.read_text()
    )
    os.mkfifo(tmp_path / "pipe.json")
    with pytest.raises(OutputError, match="not a regular file"):
        sliding().save(tmp_path / "pipe.json")
