"""The server as a program: its command line, its database file and its child processes."""

import os
import sqlite3
import subprocess

import pytest
from processes import children, is_alive
from python_plant import PythonPlant
from server_process import BIN, wait_until
from specs import endless, on_integrator, paper


def launch(tmp_path, *arguments):
    command = [BIN / "iadp-server", "--listen", "127.0.0.1:0", *arguments]
    environment = {**os.environ, "IADP_TOKEN": ""}
    return subprocess.run(
        command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=60
    )


def refusal(tmp_path, *arguments):
    result = launch(tmp_path, *arguments)
    assert result.returncode in (1, 2) and result.stdout == ""
    return result.stderr


def test_help_and_version(server, tmp_path):
    assert "--plant NAME=ENDPOINT" in launch(tmp_path, "--help").stdout
    assert launch(tmp_path, "--version").stdout.split() == [
        "iadp-server",
        server.get("/health")["version"],
    ]


@pytest.mark.parametrize(
    "arguments, hint",
    [
        (["--lisen", "x"], "--lisen is not an option"),
        (["stray"], "stray is not an option"),
        (["--db"], "--db needs a value"),
        (["--listen", "8080"], "HOST:PORT"),
        (["--listen", "0.0.0.0:0"], "needs a token"),
        (["--plant", "rig"], "NAME=ENDPOINT"),
        (["--plant", "rig=udp://127.0.0.1:1"], "tcp://"),
        (["--plant", "pendulum=tcp://127.0.0.1:1"], "built-in"),
        (["--db", "no/such/folder/iadp.db"], "no/such/folder/iadp.db"),
        (["--token-file", "missing"], "missing"),
        (["--token-file", "/dev/null"], "at least 8"),
        (["--priority", "100"], "99"),
    ],
)
def test_a_bad_command_line_is_explained(tmp_path, arguments, hint):
    assert hint in refusal(tmp_path, *arguments)


def test_a_busy_port_and_a_locked_database_are_explained(server, tmp_path):
    live = server.start(endless())
    assert "already in use" in refusal(tmp_path, "--listen", f"127.0.0.1:{server.port}")
    (tmp_path / "alias.db").symlink_to(server.database)
    for name in (server.database, "alias.db"):
        assert "locked" in refusal(tmp_path, "--db", name)
    assert server.get(f"/runs/{live}")["state"] == "running"


@pytest.mark.parametrize(
    "script, hint",
    [
        ("PRAGMA user_version = 999", "newer"),
        ("CREATE TABLE recipes (name)", "not an iadp database"),
    ],
)
def test_a_database_that_is_not_for_this_release_is_left_untouched(tmp_path, script, hint):
    path = tmp_path / "other.db"
    with sqlite3.connect(path) as db:
        db.execute(script)
    before = path.read_bytes()
    assert hint in refusal(tmp_path, "--db", path)
    assert path.read_bytes() == before


def test_low_disk_space_refuses_new_runs(serve):
    server = serve("--min-free", "1000000000")
    assert "nearly full" in server.expect(507, "POST", "/runs", paper()).json["detail"]


def test_registered_plants_outlast_a_restart_and_flags_do_not(serve, ipc_folder):
    server = serve("--plant", f"flagged=ipc://{ipc_folder}/a")
    for name in ("kept", "removed"):
        server.register(name, f"ipc://{ipc_folder}/b")
    server.expect(204, "DELETE", "/plants/removed")

    def external(source):
        return [plant["name"] for plant in source.get("/plants")["plants"] if not plant["builtin"]]

    assert external(server) == ["flagged", "kept"]
    server.stop()
    assert external(serve()) == ["kept"]


@pytest.mark.parametrize("how", ["kill", "stop"])
def test_no_simulator_outlives_its_server(serve, ipc_folder, how):
    server = serve(env={**os.environ, "TMPDIR": ipc_folder})
    for run_id in [server.start(endless()) for _ in range(2)]:
        server.await_samples(run_id, 2)
    simulators = children(server.process)
    assert len(simulators) == 2
    getattr(server, how)()
    wait_until(lambda: not any(map(is_alive, simulators)))
    assert os.listdir(ipc_folder) == []


def test_after_kill_9_every_sample_that_was_shown_is_still_there(serve):
    class Halting(PythonPlant):
        def answer(self, message):
            return None if message.get("seq") == 777 else super().answer(message)

    plant = Halting()
    try:
        server = serve("--plant", f"rig={plant.endpoint}")
        finished = server.run(paper())
        run_id = server.start(on_integrator(duration=0, watchdog=600))
        wait_until(lambda: server.get(f"/runs/{run_id}/samples?points=2")["samples"] == 778)
        before = server.csv(finished["id"]), server.csv(run_id)
        server.kill()
    finally:
        plant.close()

    server = serve()
    assert server.get(f"/runs/{run_id}")["state"] == "interrupted"
    assert (server.csv(finished["id"]), server.csv(run_id)) == before
    with sqlite3.connect(server.database) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
