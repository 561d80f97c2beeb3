"""Bad requests get a 4xx that names the cause, and leave nothing behind."""

import json
import subprocess

import pytest
from python_plant import PythonPlant
from server_process import Server
from specs import endless, on_integrator, paper


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    started = Server(tmp_path_factory.mktemp("refusals") / "iadp.db")
    yield started
    assert started.get("/runs")["runs"] == []
    started.stop()


def with_controller(**changes):
    return paper(controller={**paper()["controller"], **changes})


BAD_SETTINGS = [
    (with_controller(Q=[[1, 0, 0], [0, 1, 0], [0, 0, 1]]), "controller.Q", "2"),
    (with_controller(Q=[[1, 0], [0, -1]]), "controller.Q", "indefinite"),
    (with_controller(Q=[[1, 2], [0, 1]]), "controller.Q", "symmetric"),
    (with_controller(g_bar=[[0], [0]]), "controller.g_bar", "rank"),
    (with_controller(weights=[1, 2]), "controller.weights", "6"),
    (with_controller(basis=[[1, 1, 1]]), "controller.basis", "2"),
    (with_controller(k_c="5"), "controller.k_c", "number"),
    (with_controller(beta=-1), "controller.beta", "0"),
    (with_controller(buffer_size=2.5), "controller.buffer_size", "whole"),
    (with_controller(gama=1), "controller.gama", "Gamma"),
    (with_controller(type="IADP"), "controller.type", "iadp-plus"),
    (with_controller(from_run=99), "controller.from_run", "does not exist"),
    (with_controller(from_run="1"), "controller.from_run", "id"),
    (paper("zsadp", plant="f16", controller={"type": "zsadp"}), "controller", "model"),
    (paper(durations=1), "durations", "duration"),
    (paper(duration=-1), "duration", "0"),
    (paper(duration=1e-9), "duration", "period"),
    (paper(period=0), "period", "1e"),
    (paper(seed=True), "seed", "whole"),
    (paper(clock="fast"), "clock", "lockstep"),
    (paper(clock="realtime", watchdog=0.001), "watchdog", "period"),
    (paper(name=7), "name", "string"),
    (paper(name="x" * 201), "name", "200"),
    (paper(plant="nothing"), "plant", "nothing"),
    (paper(plant_options={"scenario": "calm"}), "plant_options.scenario", "vanishing"),
    (paper(plant_options={"nosie": 1}), "plant_options.nosie", "noise"),
    (paper(plant_options={"A": [[0] * 17] * 17}, plant="linear"), "plant_options.A", "16"),
    (paper(limits={"input_max": [3]}), "limits.input_max", "2"),
    (paper(limits={"state_maximum": [1, 1]}), "limits.state_maximum", "state_max"),
    ({"plant": "pendulum"}, "controller", "required"),
    ({"controller": {"type": "none"}}, "plant", "required"),
]


@pytest.mark.parametrize("spec, field, hint", BAD_SETTINGS, ids=[case[1] for case in BAD_SETTINGS])
def test_a_bad_setting_is_named(shared, spec, field, hint):
    problem = shared.expect(422, "POST", "/runs", spec).json
    assert problem["field"].startswith(field)
    assert field in problem["detail"] and hint in problem["detail"]


GOOD = json.dumps(paper()).encode()
BAD_BODIES = {
    "empty": (b"", 400, "empty"),
    "cut short": (GOOD[:-5], 400, "JSON"),
    "trailing text": (GOOD + b" x", 400, "JSON"),
    "an array": (b"[]", 400, "object"),
    "a bare NaN": (GOOD.replace(b"0.5", b"NaN"), 400, "JSON"),
    "infinite": (GOOD.replace(b"0.5", b"1e999"), 422, "duration"),
    "a repeated key": (GOOD[:-1] + b', "duration": 2}', 400, "duration"),
    "not UTF-8": (GOOD[:-1] + b', "name": "\xff"}', 400, "UTF-8"),
    "a NUL": (GOOD[:-1] + b', "name": "a\\u0000b"}', 400, "NUL"),
    "deep": (b'{"a":' + b"[" * 5000 + b"]" * 5000 + b"}", 400, "nest"),
    "oversized": (GOOD + b" " * (5 << 20), 413, "1 MiB"),
}


@pytest.mark.parametrize("body, status, hint", BAD_BODIES.values(), ids=BAD_BODIES)
def test_a_bad_body_is_explained(shared, body, status, hint):
    assert hint in shared.expect(status, "POST", "/runs", body).json["detail"]


def test_an_oversized_body_is_refused_without_a_length_and_before_it_is_sent(shared):
    shared.expect(413, "POST", "/runs", iter([b" " * 65536] * 20))
    announced = {"Content-Length": str(10**12)}
    assert shared.request("POST", "/runs", b"", announced).status == 413


@pytest.mark.parametrize(
    "method, path, status",
    [
        ("GET", "/runs/1", 404),
        ("POST", "/runs/1/stop", 404),
        ("GET", "/runs/one", 404),
        ("GET", "/runs/99999999999999999999", 404),
        ("GET", "/plants/pendulum%00x", 404),
        ("GET", "/plants/..%2f..%2fhealth", 404),
        ("PUT", "/runs", 405),
        ("GET", "/runs?limit=0", 400),
        ("GET", "/runs?limt=5", 400),
        ("GET", "/runs?sort=id;DROP", 400),
        ("GET", "/runs?%ff=1", 400),
        ("GET", "/plants/%ff", 404),
        ("GET", "/runs/1?wait=nan", 400),
        ("GET", "/runs/1/samples?points=1", 400),
        ("GET", "/runs/1/samples?from=2&to=1", 400),
        ("DELETE", "/plants/pendulum", 409),
    ],
)
def test_a_bad_path_or_query_is_refused(shared, method, path, status):
    shared.expect(status, method, path)


@pytest.mark.parametrize("endpoint", ["inproc://x", "udp://127.0.0.1:1", "127.0.0.1:5555", "", 5])
def test_only_tcp_and_ipc_endpoints_are_taken(shared, endpoint):
    problem = shared.expect(422, "POST", "/plants", {"name": "rig", "endpoint": endpoint}).json
    assert problem["field"] == "endpoint"


def test_a_byte_order_mark_and_plain_curl_both_work(server):
    server.expect(201, "POST", "/runs", b"\xef\xbb\xbf" + GOOD)
    command = ["curl", "-sS", "--noproxy", "*", "-d", GOOD.decode(), f"{server.url}/api/v1/runs"]
    run = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)
    assert server.wait(run["id"])["state"] == "finished"


def test_an_unreachable_plant_is_named(server, ipc_folder):
    plant = server.register("rig", f"ipc://{ipc_folder}/nobody")
    assert not plant["reachable"] and "unreachable" in plant["problem"]
    assert plant["endpoint"] in server.expect(502, "POST", "/runs", on_integrator()).json["detail"]
    assert server.get("/runs")["runs"] == []


@pytest.mark.parametrize(
    "changes, hint",
    [
        ({"controller": {"type": "iadp"}}, "g_bar"),
        ({"controller": {"type": "tadp"}}, "model"),
        ({"controller": {"type": "lqr"}}, "gain"),
        ({"clock": "realtime"}, "lockstep"),
    ],
)
def test_what_an_external_plant_cannot_give_is_asked_for(server, python_plant, changes, hint):
    plant = python_plant()
    assert hint in server.expect(422, "POST", "/runs", on_integrator(**changes)).json["detail"]
    assert plant.of_type("start") == []


def test_an_unusable_description_is_explained(server, python_plant):
    python_plant(PythonPlant, states=[{"name": f"x{i}"} for i in range(17)])
    assert "16" in server.expect(422, "POST", "/runs", on_integrator()).json["detail"]


def test_an_external_plant_takes_one_run_under_any_name(server, rig):
    endpoint = rig().endpoint
    server.register("rig", endpoint)
    server.register("alias", endpoint)
    server.expect(409, "POST", "/plants", {"name": "rig", "endpoint": endpoint})
    run_id = server.start(endless("rig"))
    for name in ("rig", "alias"):
        assert "busy" in server.expect(409, "POST", "/runs", endless(name)).json["detail"]
        assert server.get(f"/plants/{name}")["busy"]
    server.expect(409, "DELETE", "/plants/rig")
    server.expect(200, "POST", f"/runs/{run_id}/stop")
    assert server.run(endless("alias", duration=0.02))["state"] == "finished"


def test_the_limit_on_runs_is_a_refusal(serve):
    server = serve("--max-runs", "2")
    first, _ = server.start(endless()), server.start(endless())
    assert "--max-runs" in server.expect(429, "POST", "/runs", endless()).json["detail"]
    server.expect(200, "POST", f"/runs/{first}/stop")
    server.start(endless())


def test_a_plants_own_period_is_held_to_the_same_range(server, python_plant):
    python_plant(period=7200)
    spec = {"plant": "rig", "controller": {"type": "none"}}
    problem = server.expect(422, "POST", "/runs", spec).json
    assert problem["field"] == "period" and "7200" in problem["detail"]


@pytest.mark.parametrize("suggestion", [1e-3, 1e12])
def test_an_unusable_duration_from_the_plant_is_no_refusal(server, python_plant, suggestion):
    plant = python_plant()
    described = {**plant.description(), "duration": suggestion}
    plant.description = lambda: described
    spec = {"plant": "rig", "controller": {"type": "none"}}
    assert server.expect(200, "POST", "/runs/preview", spec).json["spec"]["duration"] == 10
