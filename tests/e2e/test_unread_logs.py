"""A log that nobody reads, in a full pipe or a paused terminal, holds nothing up."""

import fcntl
import os
import subprocess

import pytest
from server_process import BIN
from specs import paper


@pytest.fixture
def pipe():
    ends = os.pipe()
    size = fcntl.fcntl(ends[1], fcntl.F_SETPIPE_SZ, 4096)
    yield *ends, size
    for end in ends:
        os.close(end)


def test_the_server_goes_on_and_later_counts_what_it_left_out(pipe, serve):
    reader, writer, size = pipe
    os.write(writer, bytes(size))
    server = serve(stderr=writer)
    assert server.run(paper(duration=0.01))["state"] == "finished"
    server.expect(200, "POST", "/estop")

    os.read(reader, size)
    server.expect(200, "DELETE", "/estop")
    note, line = os.read(reader, size).decode().splitlines()
    assert note.startswith("3 lines were left out")
    assert line.endswith("The emergency stop was cleared.")


def test_a_plant_goes_on(pipe, server):
    reader, writer, size = pipe
    command = [BIN / "iadp-plant-sim", "--model", "pendulum", "--bind", "tcp://127.0.0.1:*"]
    with subprocess.Popen(command, stdout=writer) as plant:
        try:
            server.register("rig", os.read(reader, size).decode().split()[1])
            os.write(writer, bytes(size))
            run = server.run(paper("none", plant="rig", duration=0.01))
            assert (run["state"], run["stop_acknowledged"]) == ("finished", True)
        finally:
            plant.kill()
