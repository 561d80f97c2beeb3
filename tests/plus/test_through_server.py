"""What iadp-plus learns through the server, where samples cross a socket and may carry dx."""

import ctypes
import subprocess

import pytest


def test_the_papers_pendulum_meets_its_target_with_its_own_defaults(server):
    run = server.run({"plant": "pendulum", "duration": 30, "controller": {"type": "iadp-plus"}})
    assert run["learning"]["phase"] == "converged"
    # The state is all but at rest by then, so the other 50 s would add less than this.
    assert run["metrics"]["cost"] < 44 - 0.05


def test_the_exported_nonlinear_policy_gives_the_frozen_commands(server, tmp_path):
    spec = {"plant": "nonlinear-benchmark", "controller": {"type": "iadp-plus"}}
    learned = server.run(spec)["id"]
    spec["controller"].update(from_run=learned, learn=False)
    assert server.run({**spec, "duration": 5})["metrics"]["cost"] < 1.55

    source, library = tmp_path / "policy.c", tmp_path / "policy.so"
    source.write_bytes(server.expect(200, "GET", f"/runs/{learned}/policy.c").body)
    subprocess.run(["cc", "-shared", "-fPIC", source, "-o", library, "-lm"], check=True)
    policy, u = ctypes.CDLL(str(library)).iadp_policy, ctypes.c_double()
    # The noise takes the readings beyond every side of the box in which the curvature was learned.
    frozen = server.run({**spec, "duration": 0.5, "plant_options": {"noise": 1}})
    columns = server.columns(frozen["id"])
    (commands,) = [columns[each["name"]] for each in frozen["columns"] if each["role"] == "command"]
    for *x, command in list(zip(columns["x1"], columns["x2"], commands))[:-1]:
        policy((ctypes.c_double * 2)(*x), ctypes.byref(u))
        assert u.value == pytest.approx(command, rel=0, abs=1e-9)
