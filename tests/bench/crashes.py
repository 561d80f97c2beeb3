"""kill -9 at random moments, while runs start, record, finish and are deleted."""

import contextlib
import hashlib
import http.client
import pathlib
import random
import sqlite3
import threading
import time

from plant_process import PlantProcess
from benching import heading, row
from server_process import Server

KILLS = 200
SHORT = {"plant": "pendulum", "duration": 0.5, "controller": {"type": "iadp"}}
LIVE = {"plant": "rig", "clock": "realtime", "duration": 0, "controller": {"type": "lqr"}}


def churn(server, seen_finished):
    """Notes each run that the server calls finished, and deletes every third, until it dies."""
    with contextlib.suppress(OSError, http.client.HTTPException):
        for count in range(1000):
            run = server.run(SHORT)
            if count % 3 == 2:
                server.expect(204, "DELETE", f"/runs/{run['id']}")
            elif run["state"] == "finished":
                seen_finished.add(run["id"])


def check_database(path, seen_finished):
    """Equal specs give equal bits, so every finished run must hold the same."""
    with contextlib.closing(sqlite3.connect(path)) as db:
        assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
        assert not db.execute("SELECT 1 FROM runs WHERE state = 'running'").fetchall()
        assert not db.execute(
            "SELECT 1 FROM chunks WHERE run_id NOT IN (SELECT id FROM runs)"
        ).fetchall()
        finished = {run for (run,) in db.execute("SELECT id FROM runs WHERE state = 'finished'")}
        assert seen_finished <= finished
        query = "SELECT data FROM chunks WHERE run_id = ? ORDER BY series, level, number"
        contents = (b"".join(data for (data,) in db.execute(query, (run,))) for run in finished)
        assert len({hashlib.sha1(content).digest() for content in contents}) <= 1


def crashes(folder):
    random.seed(1)
    path, seen_finished, missing = pathlib.Path(folder) / "crashes.db", set(), []
    plant = PlantProcess(f"{folder}/crash-trace", "tcp://127.0.0.1:*", "--model", "pendulum")
    server = Server(path, "--plant", f"rig={plant.endpoint}")
    try:
        for _ in range(KILLS):
            server.schema = None
            live = server.start({**LIVE, "watchdog": 0.3})
            churning = threading.Thread(target=churn, args=(server, seen_finished))
            churning.start()
            time.sleep(random.uniform(0.05, 1.5))
            server.kill()
            killed = time.monotonic()
            churning.join()
            plant.await_safe()

            server = Server(path, "--plant", f"rig={plant.endpoint}")
            check_database(path, seen_finished)
            assert server.get(f"/runs/{live}")["state"] == "interrupted"
            stored = server.get(f"/runs/{live}/samples?points=2")["t"]
            missing.append(killed - plant.trace("start")[-1]["time"] - max(stored, default=0))
            if len(seen_finished) > 200:
                for run in sorted(seen_finished)[:100]:
                    server.expect(204, "DELETE", f"/runs/{run}")
                    seen_finished.remove(run)
        assert len(server.columns(max(seen_finished))["t"]) == 501
    finally:
        server.stop()
        plant.stop()
    heading(
        "kill -9", "Kills", "Sound databases, finished runs whole", "Most of a live run lost, s"
    )
    row(KILLS, len(missing), f"{max(missing):.2f}")
