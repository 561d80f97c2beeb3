"""iadp-worker's command line, and what it prints."""

import contextlib
import json
import os
import pty
import signal
import sqlite3
import subprocess

from server_process import BIN, wait_until
from sweeping import ENDLESS, GRID, SHORT, outcomes, worker


def test_help_and_version(server):
    assert "--shard I/N" in worker("--help").stdout
    assert worker("--version").stdout == f"iadp-worker {server.get('/health')['version']}\n"


def test_a_spec_file_in_and_a_database_out(serve, tmp_path):
    (tmp_path / "spec.json").write_text(json.dumps(GRID), encoding="utf-8-sig")
    done = worker("spec.json", cwd=tmp_path)
    assert "6 finished" in done.stderr and "\r" not in done.stderr
    assert not list(tmp_path.glob("*-wal"))
    worker(spec={**SHORT, "controller": {"type": "iadp", "from_run": 1}}, cwd=tmp_path)

    server = serve()
    assert server.expect(200, "GET", "/sweeps/1/summary.csv").body.decode() == done.stdout
    assert outcomes(server, server.get("/sweeps/2")) == ["finished"]
    assert "locked" in worker("spec.json", cwd=tmp_path, status=1).stderr


def test_bad_input_makes_no_database(tmp_path):
    cases = [
        (["--shard", "0/2"], GRID, 2, "from 1 to N"),
        (["--shard", "3/2"], GRID, 2, "from 1 to N"),
        (["--shard", "1"], GRID, 2, "I/N"),
        (["--workers", "0"], GRID, 2, "--workers"),
        (["--fast"], GRID, 2, "--fast is not an option"),
        (["--import"], None, 2, "Name the shards"),
        ([], None, 2, "one spec file"),
        (["absent.json"], None, 1, "Cannot read absent.json"),
        (["--source", "absent.db"], GRID, 1, "absent.db"),
        ([], "{", 1, "JSON"),
        ([], "[]", 1, "run is required"),
        ([], {**SHORT, "plant": "rig"}, 1, "built-in model"),
        ([], {**SHORT, "durations": 1}, 1, "durations"),
        (["--shard", "1/2"], {"run": SHORT, "vary": {"seed": [1, -1]}}, 1, "With seed=-1"),
    ]
    for arguments, spec, status, words in cases:
        assert words in worker(*arguments, spec=spec, status=status, cwd=tmp_path).stderr
    assert not list(tmp_path.iterdir())


def test_a_progress_bar_on_a_terminal(tmp_path):
    ours, theirs = pty.openpty()
    with open(ours, "rb", buffering=0) as terminal:
        command = [BIN / "iadp-worker", "-"]
        subprocess.run(
            command, input=json.dumps(GRID).encode(), stderr=theirs, cwd=tmp_path, check=True
        )
        os.close(theirs)
        shown = b""
        with contextlib.suppress(OSError):
            while more := terminal.read(4096):
                shown += more
    assert b"\r[" + b"#" * 30 + b"] 100%  6/6 runs" in shown


def test_an_interrupted_shard_keeps_its_complete_runs(tmp_path):
    spec = tmp_path / "spec.json"
    spec.write_text(json.dumps({"run": ENDLESS, "vary": {"duration": [10, 1e9, 20]}}))

    def has_a_seal(shard):
        with contextlib.suppress(sqlite3.Error):
            with contextlib.closing(sqlite3.connect(f"file:{shard}?mode=ro", uri=True)) as db:
                return db.execute("SELECT count(*) FROM seals").fetchone()[0]

    for how, status in ((signal.SIGTERM, 1), (signal.SIGKILL, -signal.SIGKILL)):
        shard = tmp_path / f"{how.name}.db"
        with subprocess.Popen([BIN / "iadp-worker", spec, "--db", shard, "--workers", "1"]) as job:
            try:
                wait_until(lambda: shard.with_suffix(".db-wal").exists() and has_a_seal(shard))
            finally:
                job.send_signal(how)
            assert job.wait(60) == status
        report = worker("--db", tmp_path / f"{how.name}-all.db", "--import", shard).stdout
        assert "1 added, 0 there already, 2 left out" in report
