"""The emergency stop: it ends everything, holds, and gets through whatever else is going on."""

import contextlib
import select
import signal
import socket

from server_process import wait_until
from specs import endless, paper


def test_it_stops_every_run_and_holds_across_a_crash(serve, rig):
    server, plant = serve(), rig()
    server.register("rig", plant.endpoint)
    runs = [server.start(spec) for spec in (endless("rig"), endless(), endless(clock="lockstep"))]
    server.await_samples(runs[0], 5)
    assert server.expect(200, "POST", "/estop").json == {"latched": True}
    for run_id in runs:
        assert server.wait(run_id)["fault"]["code"] == "emergency_stop"
    assert not plant.is_active()
    assert "emergency stop" in server.expect(409, "POST", "/runs", paper()).json["detail"]

    server.kill()
    server = serve()
    assert server.get("/status")["estop"]
    server.expect(409, "POST", "/runs", paper())
    assert server.expect(200, "DELETE", "/estop").json == {"latched": False}
    assert server.get("/status")["running"] == []

    server.stop()
    assert serve().run(paper(duration=0.01))["state"] == "finished"


def test_a_press_that_is_cleared_at_once_still_counts(server):
    run_id = server.start(endless(period=60, watchdog=300))
    server.expect(200, "POST", "/estop?whatever=1", b"not JSON")
    server.expect(200, "DELETE", "/estop")
    assert server.wait(run_id)["fault"]["code"] == "emergency_stop"


def test_sigusr1_presses_it(server):
    run_id = server.start(endless())
    server.process.send_signal(signal.SIGUSR1)
    assert server.wait(run_id)["fault"]["code"] == "emergency_stop"
    assert server.get("/estop") == {"latched": True}


def test_it_gets_through_when_streams_and_idle_connections_are_at_their_limits(server):
    run_id = server.start(endless())
    with contextlib.ExitStack() as held:
        statuses = []
        for _ in range(66):
            stream = held.enter_context(contextlib.closing(server.connect()))
            stream.request("GET", f"/api/v1/runs/{run_id}/stream")
            statuses.append(held.enter_context(stream.getresponse()).status)
        assert statuses == [200] * 64 + [503] * 2
        for _ in range(300):
            held.enter_context(socket.create_connection(("127.0.0.1", server.port)))
        server.expect(200, "POST", "/estop")
    wait_until(lambda: server.get(f"/runs/{run_id}")["fault"])
    assert server.get(f"/runs/{run_id}")["fault"]["code"] == "emergency_stop"


def test_waits_whose_clients_left_give_their_places_back(server):
    run_id = server.start(endless())
    with contextlib.ExitStack() as held:
        waits = [held.enter_context(contextlib.closing(server.connect())) for _ in range(65)]
        for waiting in waits:
            waiting.request("GET", f"/api/v1/runs/{run_id}?wait=1000")
        # One is answered, and so refused, only when the others hold every place.
        assert select.select([waiting.sock for waiting in waits], [], [], 60)[0]
        server.expect(503, "GET", "/plants/f16")
    wait_until(lambda: server.request("GET", "/plants/f16").status == 200)
