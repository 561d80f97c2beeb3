"""Requests and steps that the tests of sweeps share."""

import json
import subprocess

from server_process import BIN, wait_until

SHORT = {
    "plant": "pendulum",
    "plant_options": {"noise": 0.01},
    "duration": 0.2,
    "controller": {"type": "iadp"},
}
# It outlasts any test. Many steps of integration in each period keep its record small.
ENDLESS = {"plant": "pendulum", "period": 5, "duration": 1e9, "controller": {"type": "none"}}
GRID = {"run": SHORT, "vary": {"seed": [1, 2, 3], "controller.k_c": [1, 5]}}


def seeds(run, count):
    return {"run": run, "vary": {"seed": list(range(1, count + 1))}}


def start(server, request):
    return server.expect(201, "POST", "/sweeps", request).json


def finish(server, sweep):
    ended = server.get(f"/sweeps/{sweep['id']}?wait=120")
    assert ended["state"] not in ("queued", "running")
    return ended


def carry_out(server, request):
    return finish(server, start(server, request))


def outcomes(server, sweep):
    """Each run's fault code, or else its state."""
    runs = [server.get(f"/runs/{each}") for each in sweep["runs"]]
    return [run["fault"]["code"] if run["fault"] else run["state"] for run in runs]


def await_progress(server, run_id):
    wait_until(lambda: server.get(f"/runs/{run_id}")["progress"])


def record(server, run_id):
    """Everything of a run that does not depend on its name or on the wall clock."""
    run = server.wait(run_id)
    del run["spec"]["name"]
    same = ("state", "spec", "metrics", "fault", "progress", "learning", "description", "columns")
    routes = ("samples.csv", "samples?points=50", "weights", "experience", "events", "policy.c")
    return {key: run[key] for key in same} | {
        route: server.request("GET", f"/runs/{run_id}/{route}").body.replace(b"un %d" % run_id, b"")
        for route in routes
    }


def worker(*arguments, spec=None, status=0, **options):
    done = subprocess.run(
        [BIN / "iadp-worker", *map(str, arguments), *(["-"] if spec else [])],
        input=json.dumps(spec) if isinstance(spec, dict) else spec or "",
        capture_output=True,
        text=True,
        timeout=120,
        **options,
    )
    assert done.returncode == status, done.stderr
    return done
