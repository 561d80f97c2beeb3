"""Prometheus metrics, the PlotJuggler stream and backups."""

import json
import subprocess

import zmq
from server_process import refuse_constant, wait_until
from specs import endless, paper


def test_promtool_accepts_the_metrics_and_they_count_right(server, rig):
    server.run(paper(limits={"state_max": [1, None]}))
    server.register('a "rig"\\\nof ours', rig().endpoint)
    run_id = server.start(endless('a "rig"\\\nof ours'))
    seen = server.await_samples(run_id, 3)["progress"]["samples"]

    text = server.expect(200, "GET", "/metrics").body.decode()
    subprocess.run(["promtool", "check", "metrics"], input=text, text=True, check=True)
    values = dict(line.rsplit(" ", 1) for line in text.splitlines() if not line.startswith("#"))
    assert values['iadp_runs{state="running"}'] == "1"
    assert values['iadp_faulted_runs{code="state_limit"}'] == "1"
    assert values["iadp_emergency_stop_latched"] == "0"
    labels = f'{{run="{run_id}",plant="a \\"rig\\"\\\\\\nof ours"}}'
    assert int(values[f"iadp_run_samples_total{labels}"]) >= seen
    assert server.request("GET", "/metrics", prefix="").body.startswith(b"# HELP")


def test_each_sample_is_published_as_strict_json_with_a_timestamp(serve, ipc_folder):
    server = serve("--publish", f"ipc://{ipc_folder}/samples")
    with zmq.Context.instance().socket(zmq.SUB) as subscriber:
        subscriber.linger, subscriber.rcvtimeo = 0, 30_000
        subscriber.subscribe(b"")
        subscriber.connect(f"ipc://{ipc_folder}/samples")
        # A subscription takes a moment, and what is published before it is lost.
        wait_until(lambda: server.run(paper(duration=0.001)) and subscriber.poll(100))

        run_id = server.run(endless(duration=0.2))["id"]
        stored, messages = server.columns(run_id), []
        while len(messages) < len(stored["t"]):
            message = json.loads(subscriber.recv(), parse_constant=refuse_constant)
            messages += [message] if message["run"] == run_id else []

    assert [message["plant"]["pendulum"]["angle"] for message in messages] == stored["angle"]
    began = messages[0]["timestamp"]
    assert [message["timestamp"] for message in messages] == [began + t for t in stored["t"]]


def test_a_backup_during_a_run_opens_whole(serve, tmp_path):
    server = serve()
    finished = server.run(paper())
    live = server.start(endless(clock="lockstep"))
    server.await_samples(live, 100)
    (tmp_path / "copy.db").write_bytes(server.expect(200, "GET", "/backup").body)
    assert server.expect(200, "POST", f"/runs/{live}/stop").json["state"] == "stopped"

    copy = serve(database=tmp_path / "copy.db")
    assert copy.get(f"/runs/{finished['id']}") == finished
    assert copy.csv(finished["id"]) == server.csv(finished["id"])
    assert copy.get(f"/runs/{live}")["state"] == "interrupted"
    assert len(copy.columns(live)["t"]) >= 100
    assert server.csv(live).startswith(copy.csv(live))
    assert not list(tmp_path.glob("*.backup*"))
