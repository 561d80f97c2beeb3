"""Each documented limit is a clear refusal, on a server whose memory is capped."""

import concurrent.futures
import contextlib
import json
import resource
import socket

import pytest
from server_process import wait_until
from specs import endless, on_integrator, paper

pytestmark = pytest.mark.long

# Threads' stacks count in full, though they are hardly touched: 1 MiB for each connection.
CAP = 512 << 20


@pytest.fixture
def capped(serve):
    server = serve("--max-runs", "4")
    resource.prlimit(server.process.pid, resource.RLIMIT_DATA, (CAP, CAP))
    yield server
    assert server.get("/health")["status"] == "ok"


def detail(server, status, path, body):
    return server.expect(status, "POST", path, body).json["detail"]


def test_sizes_nesting_and_dimensions(capped):
    assert "1 MiB" in detail(capped, 413, "/runs", b" " * (100 << 20))
    assert "32 MiB" in detail(capped, 413, "/logs", b"1,2\n" * (9 << 20))
    assert "32" in detail(capped, 400, "/runs", b"[" * 1_000_000)

    def linear(states, inputs):
        options = {"A": [[0] * states] * states, "B": [[1] * inputs] * states}
        return {"plant": "linear", "plant_options": options, "controller": {"type": "none"}}

    assert "16" in detail(capped, 422, "/runs", linear(17, 1))
    assert "8" in detail(capped, 422, "/runs", linear(2, 9))
    terms = [[1 + i // 16, i % 16] for i in range(257)]
    assert "256" in detail(capped, 422, "/runs", paper(controller={"type": "iadp", "basis": terms}))
    vary = {name: list(range(1, 1001)) for name in ("seed", "controller.k_c", "controller.k_e")}
    assert "10000" in detail(capped, 422, "/sweeps", {"run": paper(), "vary": vary}).replace(
        ",", ""
    )


def test_the_largest_problem_that_is_allowed_runs(capped):
    unit = [[int(i == j) for j in range(16)] for i in range(16)]
    pairs = [[a + b for a, b in zip(unit[i], unit[j])] for i in range(16) for j in range(i + 1)]
    basis = pairs + [[2 * power for power in term] for term in pairs[:120]]
    options = {"A": [[-x for x in row] for row in unit], "B": [row[:8] for row in unit]}
    controller = {"type": "iadp", "basis": basis}
    run = capped.run(paper(plant="linear", plant_options=options, controller=controller))
    assert run["state"] == "finished"
    assert len(capped.get(f"/runs/{run['id']}/weights?points=2")["weights"][-1]) == 256
    assert len(capped.get(f"/runs/{run['id']}/experience")["entries"][-1][0]) == 257


def test_many_bodies_that_swell_when_parsed(capped):
    body = json.dumps(paper(name=[0] * 500_000), separators=(",", ":")).encode()
    with concurrent.futures.ThreadPoolExecutor(20) as pool:
        replies = list(pool.map(lambda _: capped.request("POST", "/runs", body), range(20)))
    assert {reply.status for reply in replies} <= {422, 503}
    assert all("memory" not in reply.json["detail"] for reply in replies)


def test_uploads_runs_and_connections(capped):
    address = ("127.0.0.1", capped.port)
    with contextlib.ExitStack() as held:
        for _ in range(10):
            upload = held.enter_context(socket.create_connection(address))
            upload.sendall(b"POST /api/v1/runs HTTP/1.1\r\nContent-Length: 900000\r\n\r\n{")
        large = b" " * 100_000
        wait_until(lambda: capped.request("POST", "/runs", large).status == 503)
        assert "2 large" in detail(capped, 503, "/runs", large)

        for _ in range(4):
            capped.start(endless())
        assert "4 runs" in detail(capped, 429, "/runs", endless())

        first = held.enter_context(socket.create_connection(address, timeout=30))
        for _ in range(210):
            held.enter_context(socket.create_connection(address))
            capped.get("/estop")
        assert first.recv(1) == b""


def test_a_low_soft_limit_on_descriptors_does_not_bind(serve):
    hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
    server = serve(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (48, hard)))
    runs = [server.start(endless()) for _ in range(10)]
    assert sorted(server.get("/status")["running"]) == runs


def test_links_open_and_close_on_many_threads(server, python_plant):
    python_plant()
    with concurrent.futures.ThreadPoolExecutor(4) as pool:
        previews = pool.map(
            lambda _: server.request("POST", "/runs/preview", on_integrator()), range(60)
        )
        assert {reply.status for reply in previews} == {200}
