import multiprocessing
import os
import subprocess
import sys
import time
import warnings
from functools import partial

import psutil
import pytest

from eulermotion import EulerMotionWarning
from eulermotion.support import workers


@pytest.fixture(autouse=True)
def always_hire(monkeypatch):
    monkeypatch.setattr(workers, "WORTH_A_HELPER", 0)
    monkeypatch.setattr(workers, "spare_cores", lambda: 1)
    before = helpers()
    yield
    assert set(helpers()) <= set(before)  # an earlier test's may have ended


def helpers():
    """Loky's trackers of semaphores stay until this process ends.

    A child that has ended and was not waited for has no command line, and counts too.
    """
    return [
        process
        for process in psutil.process_iter(["ppid", "cmdline"])
        if process.info["ppid"] == os.getpid()
        and "resource_tracker" not in str(process.info["cmdline"])
    ]


def job(parent, flag, fate, number):
    """The parent dawdles over job 1 until a helper has begun a job, so that both take part."""
    if os.getpid() != parent:
        flag.touch()
        if fate == "dies":
            os._exit(1)
        print("noise")
        warnings.warn("from afar", EulerMotionWarning, stacklevel=1)
    for _ in range(3000 if number == 1 else 0):
        if not flag.exists():
            time.sleep(0.01)
    if fate == "raises" and number > 1:
        raise KeyError(number)
    return number, os.getpid()


def results(tmp_path, fate):
    return list(workers.in_order(partial(job, os.getpid(), tmp_path / "flag", fate), 30))


def test_results_come_in_order_from_both_processes_with_their_warnings(tmp_path, capfd):
    with pytest.warns(EulerMotionWarning, match="from afar"):
        numbers, processes = zip(*results(tmp_path, "works"), strict=True)
    assert numbers == tuple(range(30)) and len(set(processes)) == 2
    assert "noise" not in capfd.readouterr().out


def test_the_job_of_a_helper_that_dies_is_done_again(tmp_path):
    assert results(tmp_path, "dies") == [(number, os.getpid()) for number in range(30)]
    assert (tmp_path / "flag").exists()


def test_an_error_is_raised_in_the_caller(tmp_path):
    with pytest.raises(KeyError):
        results(tmp_path, "raises")


def touch(folder, number):
    (folder / str(number)).touch()


def test_the_helper_keeps_only_a_few_jobs_ahead(tmp_path):
    run = workers.in_order(partial(touch, tmp_path), 100, long=True)
    next(run)
    while not (tmp_path / str(workers.MOST_AHEAD)).exists():
        time.sleep(0.01)
    time.sleep(0.2)
    run.close()
    assert len([*tmp_path.iterdir()]) == workers.MOST_AHEAD + 1


def test_a_process_that_may_have_no_children_works_alone(monkeypatch):
    monkeypatch.setitem(multiprocessing.current_process()._config, "daemon", True)
    assert [*workers.in_order(abs, 5, long=True)] == [0, 1, 2, 3, 4]


UNGUARDED = """
import os, time
from eulermotion.support import workers
workers.spare_cores = lambda: 1
print("begun", flush=True)
with workers.standing_by(lambda: (open("ready", "w").close(), time.sleep(1000))):
    while not os.path.exists("ready"): time.sleep(0.01)
    print("ready", flush=True)
    time.sleep(1000)
"""


def test_a_helper_runs_none_of_the_users_files_and_ends_when_its_parent_is_killed(tmp_path):
    (tmp_path / "script.py").write_text(UNGUARDED)
    (folder := tmp_path / "data").mkdir()
    (folder / "random.py").write_text("open('run', 'w')")
    command = [sys.executable, tmp_path / "script.py"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=folder, **pipes) as run:
        said = [run.stdout.readline().strip() for _ in range(2)]
        children = psutil.Process(run.pid).children(recursive=True)
        run.kill()
        _, alive = psutil.wait_procs(children, timeout=3)
        assert not run.communicate(timeout=10)[1]
    assert said == ["begun", "ready"] and not (folder / "run").exists()
    assert children and all(process.status() == psutil.STATUS_ZOMBIE for process in alive)
