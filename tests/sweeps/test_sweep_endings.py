"""Every way in which a sweep on built-in models, or one of its runs, can end early."""

import os
import resource
import signal

import pytest
from processes import children, is_alive
from server_process import wait_until
from sweeping import ENDLESS, SHORT, await_progress, carry_out, finish, outcomes, seeds, start


@pytest.fixture
def server(serve):
    return serve("--workers", "1")


def start_stuck(server):
    """The first run never ends by itself, and two short ones wait behind it."""
    sweep = start(server, {"run": ENDLESS, "vary": {"duration": [1e9, 10, 20]}})
    await_progress(server, sweep["runs"][0])
    (process,) = children(server.process, "iadp-worker")
    return sweep, process


def test_an_idle_worker_on_each_core_while_a_real_time_run_goes_on(serve):
    server = serve()
    cores = len(os.sched_getaffinity(0))
    sweep = start(server, seeds(ENDLESS, cores + 1))
    for run in sweep["runs"][:cores]:
        await_progress(server, run)
    workers = children(server.process, "iadp-worker")
    assert [os.sched_getscheduler(each) for each in workers] == [os.SCHED_OTHER] * cores
    live = server.start(
        {**SHORT, "clock": "realtime", "period": 0.01, "watchdog": 30, "duration": 0}
    )
    wait_until(lambda: [os.sched_getscheduler(each) for each in workers] == [os.SCHED_IDLE] * cores)
    server.await_samples(live, 20)
    run = server.expect(200, "POST", f"/runs/{live}/stop").json
    assert (run["state"], run["timing"]["lost"]) == ("stopped", 0)
    assert outcomes(server, sweep) == ["running"] * cores + ["queued"]


def test_queued_and_running_runs_can_be_awaited_and_stopped(server):
    sweep, _ = start_stuck(server)
    first, second, third = sweep["runs"]
    assert server.get(f"/sweeps/{sweep['id']}")["state"] == "running"
    assert server.get(f"/runs/{third}?wait=0.05")["state"] == "queued"
    server.expect(409, "DELETE", f"/runs/{third}")
    assert server.expect(200, "POST", f"/runs/{second}/stop").json["state"] == "stopped"
    server.expect(200, "POST", f"/runs/{first}/stop")
    assert server.wait(third)["state"] == "finished"
    assert finish(server, sweep)["state"] == "finished"
    assert outcomes(server, sweep) == ["stopped", "stopped", "finished"]
    assert server.get(f"/runs/{second}")["metrics"]["steps"] == 0
    wait_until(lambda: not children(server.process, "iadp-worker"))


@pytest.mark.parametrize("frozen", [False, True])
def test_cancel(server, frozen):
    sweep, process = start_stuck(server)
    behind = start(server, seeds(SHORT, 1))
    if frozen:
        os.kill(process, signal.SIGSTOP)
    server.expect(200, "POST", f"/sweeps/{sweep['id']}/cancel")
    assert finish(server, sweep)["state"] == "stopped"
    assert outcomes(server, sweep) == ["stopped"] * 3
    assert "cancelled" in server.get(f"/runs/{sweep['runs'][0]}/events")["events"][-1]["message"]
    assert outcomes(server, finish(server, behind)) == ["finished"]
    assert server.expect(200, "POST", f"/sweeps/{behind['id']}/cancel").json["state"] == "finished"


def test_a_crashed_worker_faults_only_its_run(server):
    sweep, process = start_stuck(server)
    os.kill(process, signal.SIGKILL)
    assert finish(server, sweep)["progress"] == {"total": 3, "done": 3, "faulted": 1}
    assert outcomes(server, sweep) == ["link_lost", "finished", "finished"]
    assert "worker" in server.get(f"/runs/{sweep['runs'][0]}")["fault"]["message"]


def test_emergency_stop(server):
    sweep, _ = start_stuck(server)
    behind = start(server, seeds(SHORT, 1))
    server.expect(200, "POST", "/estop")
    server.expect(409, "POST", "/sweeps", seeds(SHORT, 1))
    server.expect(200, "DELETE", "/estop")
    for each in (sweep, behind):
        ended = finish(server, each)
        assert (ended["state"], ended["fault"]["code"]) == ("faulted", "emergency_stop")
    assert outcomes(server, sweep) == ["emergency_stop", "stopped", "stopped"]
    assert carry_out(server, seeds(SHORT, 1))["state"] == "finished"


def test_shutdown(server, serve):
    sweep, process = start_stuck(server)
    server.stop()
    assert not is_alive(process)
    restarted = serve()
    assert finish(restarted, sweep)["state"] == "stopped"
    assert outcomes(restarted, sweep) == ["stopped"] * 3


def test_no_worker_outlives_a_killed_server(server, serve):
    sweep, process = start_stuck(server)
    os.kill(process, signal.SIGSTOP)  # so that it cannot notice for itself
    server.kill()
    wait_until(lambda: not is_alive(process))
    restarted = serve()
    assert finish(restarted, sweep)["state"] == "interrupted"
    assert outcomes(restarted, sweep) == ["interrupted"] * 3


def test_low_disk_refuses_a_sweep(serve):
    server = serve("--min-free", "1000000000")
    assert "nearly full" in server.expect(507, "POST", "/sweeps", seeds(SHORT, 1)).json["detail"]
    assert server.get("/sweeps")["sweeps"] == []


def test_a_full_disk_ends_the_sweep(server):
    """A limit on the size of files fails each write as a full disk does."""
    sweep, process = start_stuck(server)
    unlimited = resource.RLIM_INFINITY
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (1, unlimited))
    wait_until(lambda: not is_alive(process))
    resource.prlimit(server.process.pid, resource.RLIMIT_FSIZE, (unlimited, unlimited))
    assert finish(server, sweep)["fault"]["code"] == "storage"
    assert outcomes(server, sweep) == ["storage", "stopped", "stopped"]


def test_the_limit_on_sweeps_at_once(server):
    for _ in range(32):
        start(server, seeds(ENDLESS, 1))
    assert "32 sweeps" in server.expect(429, "POST", "/sweeps", seeds(SHORT, 1)).json["detail"]
