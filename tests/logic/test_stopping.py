"""Ctrl-C while the SAT solver is at work."""

import json
import os
import signal
import subprocess
import sys

import pytest

# The solver gets a question that it cannot finish: more pigeons than holes.
PROGRAM = """
import itertools, pysat.solvers
from eulermotion.cli import main
from eulermotion.logic import models

class Busy(pysat.solvers.Minisat22):
    def __init__(self, bootstrap_with):
        pigeons = [range(20 * k + 1, 20 * k + 21) for k in range(21)]
        pairs = (pair for hole in zip(*pigeons) for pair in itertools.combinations(hole, 2))
        super().__init__([*map(list, pigeons), *([-a, -b] for a, b in pairs)])

    def solve_limited(self, *given, **named):
        print("solving", flush=True)
        return super().solve_limited(*given, **named)

pysat.solvers.Minisat22, models.MOST_CONFLICTS = Busy, 10**9
main()
"""


@pytest.mark.skipif(os.name == "nt", reason="sends signals")
@pytest.mark.parametrize("again", [False, True])
def test_ctrl_c_in_the_solver_ends_as_any_other(tmp_path, again):
    steps = [{"zones": ["A"]}, {"zones": ["A"], "spiders": [["A"]]}]
    (tmp_path / "a.json").write_text(json.dumps({"steps": steps}))
    with subprocess.Popen(
        [sys.executable, "-c", PROGRAM, "check", tmp_path / "a.json"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            assert process.stdout.readline() == "solving\n"
            for _ in range(12_000):
                process.send_signal(signal.SIGINT)
                try:
                    process.wait(0.005 if again else 60)
                    break
                except subprocess.TimeoutExpired:
                    assert again
        finally:
            process.kill()
        assert (process.returncode, process.stderr.read()) == (130, "eulermotion: stopped\n")
