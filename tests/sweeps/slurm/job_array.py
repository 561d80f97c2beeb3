"""A sweep on a real Slurm. Start it with `run` beside it; pytest does not collect it by itself."""

import contextlib
import json
import os
import pathlib
import subprocess
import tempfile

import pytest
from server_process import BIN, ROOT, wait_until
from sweeping import GRID, carry_out, record, worker

CONFIGURATION = """
ClusterName=iadp
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket={folder}/munge.socket
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES State=UP
"""


@pytest.fixture
def slurm(monkeypatch):
    assert os.getppid() == 1, "start this with tests/sweeps/slurm/run"
    with contextlib.ExitStack() as cleanup:
        folder = pathlib.Path(cleanup.enter_context(tempfile.TemporaryDirectory()))
        folder.chmod(0o755)

        def daemon(*command):
            process = cleanup.enter_context(subprocess.Popen(command))
            cleanup.callback(process.terminate)

        (folder / "slurm.conf").write_text(CONFIGURATION.format(folder=folder))
        (folder / "munge.key").touch(0o600)
        (folder / "munge.key").write_bytes(os.urandom(128))
        monkeypatch.setenv("SLURM_CONF", str(folder / "slurm.conf"))
        monkeypatch.setenv("PATH", f"{BIN}:/usr/sbin:{os.environ['PATH']}")

        files = [f"--{kind}-file={folder}/munge.{kind}" for kind in ("key", "pid", "seed")]
        daemon("munged", "--foreground", f"--socket={folder}/munge.socket", *files)
        wait_until((folder / "munge.socket").exists)
        daemon("slurmctld", "-D")
        daemon("slurmd", "-D")
        node_state = ["sinfo", "--noheader", "--format=%t"]
        wait_until(lambda: subprocess.run(node_state, capture_output=True).stdout == b"idle\n", 60)
        yield


def test_a_job_array_gives_the_servers_own_results(slurm, server, tmp_path):
    (tmp_path / "sweep.json").write_text(json.dumps(GRID))
    script = ROOT / "server/worker/sweep.sbatch"
    command = ["sbatch", "--wait", "--array=1-4", script, "sweep.json"]
    subprocess.run(command, cwd=tmp_path, check=True, timeout=300)
    shards = sorted(tmp_path.glob("shard-*.db"))
    assert len(shards) == 4

    own = carry_out(server, GRID)
    worker("--db", server.database, "--import", *shards)
    again = worker("--db", server.database, "--import", *shards).stdout
    assert again.count(": 0 added") == 4
    assert len(server.get("/runs")["runs"]) == 12

    imported = server.get(f"/sweeps/{own['id'] + 1}")
    assert imported["state"] == "finished"
    for ours, theirs in zip(own["runs"], imported["runs"], strict=True):
        assert record(server, ours) == record(server, theirs)
    tables = [server.request("GET", f"/sweeps/{i}/summary.csv").body for i in (1, 2)]
    assert tables[0] == tables[1]
