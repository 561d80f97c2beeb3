"""Splitting a sweep into shards, and importing them."""

import contextlib
import os
import shutil
import sqlite3

import pytest
from sweeping import GRID, SHORT, carry_out, record, worker


@pytest.fixture(scope="module")
def shards(tmp_path_factory):
    folder = tmp_path_factory.mktemp("shards")
    for i in range(1, 5):
        worker("--db", folder / f"{i}.db", "--shard", f"{i}/4", spec=GRID)
    return sorted(folder.glob("*.db"))


def execute(path, statement):
    with contextlib.closing(sqlite3.connect(path, isolation_level=None)) as db:
        return db.execute(statement).fetchall()


def sizes(path):
    tables = ("sweeps", "runs", "series", "chunks", "events", "knowledge", "discarded_runs")
    return [execute(path, f"SELECT count(*) FROM {table}")[0][0] for table in tables]


def test_shards_make_one_sweep_with_or_without_the_server(serve, tmp_path, shards):
    # The path is too long to be a socket's.
    database = tmp_path / ("deep" * 30) / "iadp.db"
    database.parent.mkdir()
    report = worker("--db", database, "--import", shards[3], shards[0]).stdout
    assert report.endswith("Sweep 1 has 3 of its 6 runs.\n")

    serve(database=database).kill()  # leaves its socket behind
    server = serve(database=database)
    partial = server.get("/sweeps/1")
    assert (partial["state"], partial["progress"]["done"]) == ("stopped", 3)
    assert [each["finished"] for each in server.get("/sweeps/1/summary")["groups"]] == [2, 1]
    own = carry_out(server, GRID)

    names = [each.name for each in shards]
    report = worker("--db", database, "--import", *names, cwd=shards[0].parent).stdout
    assert "1.db: 0 added, 2 there already" in report and "2.db: 2 added" in report
    imported = server.get("/sweeps/1")
    assert (imported["state"], imported["progress"]) == ("finished", own["progress"])
    for ours, theirs in zip(own["runs"], imported["runs"], strict=True):
        assert record(server, ours) == record(server, theirs)
    tables = [server.expect(200, "GET", f"/sweeps/{i}/summary.csv").body for i in (1, own["id"])]
    assert tables[0] == tables[1]

    before = sizes(database)
    worker("--db", database, "--import", *shards)
    server.stop()
    worker("--db", database, "--import", *shards)
    assert sizes(database) == before


def test_a_long_run_and_another_sweep_stay_apart(tmp_path, shards):
    long, database = tmp_path / "long.db", tmp_path / "all.db"
    worker("--db", long, spec={**SHORT, "duration": 50})
    report = worker("--db", database, "--import", long, shards[0]).stdout
    assert "Sweep 1 has 1 of its 1 " in report and "Sweep 2 has 2 of its 6 " in report
    chunks = "SELECT * FROM chunks WHERE run_id = 1 ORDER BY 2, 3, 4"
    assert execute(database, chunks) == execute(long, chunks)


def cut_short(path):
    os.truncate(path, path.stat().st_size // 2)


def flip_a_bit_of_a_sample(path):
    ((chunk,),) = execute(
        path, "SELECT data FROM chunks WHERE run_id = 2 AND series = 'samples' " "AND level = 0"
    )
    content = path.read_bytes()
    piece = next(each for each in (chunk[5000:5200], chunk[5200:5400]) if each in content)
    path.write_bytes(content.replace(piece, bytes([piece[0] ^ 1]) + piece[1:]))


DAMAGE = [
    (cut_short, "damaged"),
    (flip_a_bit_of_a_sample, "Run 2 does not match its checksum"),
    (lambda path: execute(path, "DELETE FROM chunks WHERE series = 'weights'"), "checksum"),
    (lambda path: execute(path, "PRAGMA user_version = 99"), "format version is 99"),
    (lambda path: execute(path, "PRAGMA user_version = 1"), "format version is 1,"),
    (lambda path: execute(path, "PRAGMA application_id = 7"), "not an iadp database"),
    (lambda path: path.write_text("t,x\n" * 100), "not a database"),
    (lambda path: path.write_text(""), "not an iadp database"),
    (lambda path: path.unlink(), "cannot be read"),
]


@pytest.mark.parametrize("running", [False, True])
def test_bad_shards_are_refused_whole(serve, tmp_path, shards, running):
    database = serve().database if running else tmp_path / "iadp.db"
    paths = [shutil.copy(shards[0], tmp_path / f"bad-{i}.db") for i in range(len(DAMAGE))]
    for path, (damage, _) in zip(paths, DAMAGE):
        damage(path)
    lines = worker("--db", database, "--import", *paths, status=1).stderr.splitlines()
    for path, line, (_, words) in zip(paths, lines[:-1], DAMAGE, strict=True):
        assert line.startswith(f"{path} was not imported.") and words in line
    assert not any(sizes(database))
    assert "2 added" in worker("--db", database, "--import", paths[0], shards[0], status=1).stdout


def test_the_shard_comes_from_slurms_variables(tmp_path):
    def task(number, first, last, count, status=0):
        values = {"ID": number, "MIN": first, "MAX": last, "COUNT": count}
        env = os.environ | {f"SLURM_ARRAY_TASK_{name}": str(n) for name, n in values.items()}
        database = tmp_path / f"{number}-{count}.db"
        done = worker("--db", database, "--shard", "slurm", spec=GRID, env=env, status=status)
        return done.stderr if status else execute(database, "SELECT combination FROM runs")

    assert task(0, 0, 2, 3) == [(0,), (3,)]
    assert task(3, 1, 3, 3) == [(2,), (5,)]
    assert task(8, 1, 8, 8) == []
    assert "without gaps" in task(5, 1, 5, 2, status=2)
    assert "job array" in worker("--shard", "slurm", spec=GRID, env={}, status=2).stderr
