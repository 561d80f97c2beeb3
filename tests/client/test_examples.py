"""docs/examples, run as a user would against a server that needs a token."""

import csv
import os
import re
import subprocess
import sys

import pytest
from server_process import ROOT

EXAMPLES = ROOT / "docs" / "examples"
OCTAVE = ["octave-cli", "--no-init-file", "--no-history", "--path", EXAMPLES]
POLICY = "void iadp_policy(const double *x, double *u)"


@pytest.fixture
def server(serve, monkeypatch):
    monkeypatch.setenv("IADP_TOKEN", 'a"token\\$HOME')
    started = serve(token=os.environ["IADP_TOKEN"])
    monkeypatch.setenv("IADP_URL", started.url)
    return started


@pytest.fixture
def printed_by(server, tmp_path):
    def run(*command, succeeds=True):
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=240)
        assert (done.returncode == 0) == succeeds, done.stdout + done.stderr
        return done.stdout if succeeds else done.stderr

    return run


def test_curl(server, printed_by, tmp_path):
    run, sweep = printed_by(EXAMPLES / "tour.sh").splitlines()
    words, cost = run.rsplit(" ", 1)
    assert (words, float(cost)) == ("run 1 finished, cost", server.wait(1)["metrics"]["cost"])
    assert sweep == "sweep 1 finished, 6 runs"
    assert (tmp_path / "run.csv").read_bytes() == server.csv(1)
    assert POLICY in (tmp_path / "policy.c").read_text()
    assert len(list(csv.DictReader((tmp_path / "summary.csv").read_text().splitlines()))) == 2


def test_octave(server, printed_by, tmp_path):
    run, samples = printed_by(*OCTAVE, EXAMPLES / "first_run.m").splitlines()
    assert run == f"run 1 finished, cost {server.wait(1)['metrics']['cost']:.4f}"
    assert samples == f"1001 samples, last angle {server.columns(1)['angle'][-1]:.17g}"
    assert (tmp_path / "run.csv").read_bytes() == server.csv(1)


@pytest.mark.parametrize("command", [[EXAMPLES / "tour.sh"], [*OCTAVE, EXAMPLES / "first_run.m"]])
def test_a_refusal_ends_the_script_with_its_reason(server, printed_by, command):
    server.expect(200, "POST", "/estop")
    assert "emergency stop" in printed_by(*command, succeeds=False)


@pytest.mark.long
def test_python_learn(printed_by, tmp_path):
    printed = printed_by(sys.executable, EXAMPLES / "learn.py")
    costs = dict(re.findall(r"([\w-]+): cost ([\d.]+)", printed))
    assert float(costs["iadp-plus"]) == pytest.approx(float(costs["lqr"]), rel=0.1)
    assert POLICY in (tmp_path / "policy.c").read_text()


def test_python_live(server, printed_by):
    assert printed_by(sys.executable, EXAMPLES / "live.py").endswith("run 1 stopped\n")
    assert server.wait(1)["progress"]["setpoint"] == [0.2, 0, 0, 0]


@pytest.mark.long
def test_python_from_log(server, printed_by):
    assert "run 3 finished" in printed_by(sys.executable, EXAMPLES / "from_log.py")
    assert server.wait(2)["origin"] == "log"
    assert server.wait(3)["spec"]["controller"]["from_run"] == 2
