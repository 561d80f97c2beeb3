"""iadp-plant-sim as a process: its command line, its clocks and every way that it ends."""

import os
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest
from server_process import wait_until
from sim_process import PATIENCE, PROGRAM, run_program, simulator

INTEGRATOR = ["--model", "linear", "--set", "A=0", "--set", "B=1", "--set", "start=0"]


def test_help_version_and_a_models_options():
    usage = run_program("--help")
    assert usage.returncode == 0
    for flag in "--model --mjcf --bind --set --trace --parent --key --priority".split():
        assert flag in usage.stdout
    assert run_program("--version").stdout.startswith("iadp-plant-sim 0.")
    listing = run_program("--model", "pendulum", "--set", "noise=0.5", "--list").stdout
    for part in ["inverted-signs", "start = [2,-2]", "noise = 0.5", "change.time = null (s)"]:
        assert part in listing


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ("", "give --model"),
        ("--model f16", "give --bind"),
        ("--model", "needs a value"),
        ("--modle f16", "--modle"),
        ("--model f16 --mjcf a.xml", "once"),
        ("--model f17 --bind IPC", "choose one of pendulum"),
        ("--model f16 --bind inproc://x", "tcp://"),
        ("--model f16 --bind IPC --set noise", "NAME=VALUE"),
        ("--model f16 --bind IPC --set noise=loud", "noise"),
        ("--model f16 --bind IPC --set change.gain=2", "change.time"),
        ("--model f16 --bind IPC --parent me", "process id"),
        ("--model f16 --bind IPC --trace FOLDER/missing/trace", "No such file"),
    ],
)
def test_a_bad_command_line_names_its_cause(arguments, cause):
    with tempfile.TemporaryDirectory() as folder:
        text = arguments.replace("IPC", "ipc://FOLDER/plant").replace("FOLDER", folder)
        result = run_program(*text.split())
    assert result.returncode in (1, 2)
    assert cause in result.stderr


def test_a_runs_options_override_the_command_lines():
    with simulator(*INTEGRATOR, "--set", "change.time=0", "--set", "change.gain=3") as sim:
        assert sim.step(sim.start(period=1), 1)["x"] == [3]
        sim.stop()
        assert sim.step(sim.start(period=1, start=2, change={"load": 0.5}), 1)["x"] == [5.5]
        sim.stop()
        assert sim.describe(input_limit=5)["inputs"][0]["max"] == 5
        defaults = {entry["name"]: entry.get("default") for entry in sim.describe()["options"]}
        assert defaults["start"] == [0]


def test_a_refused_start_leaves_the_plant_usable():
    with simulator("--model", "pendulum", "--set", "scenario=disturbed") as sim:
        assert "nosie" in sim.start(nosie=1)["message"]
        assert "nosie" in sim.describe(nosie=1)["message"]
        assert "period" in sim.start(period=1000)["message"]
        assert sim.start()["x"] == [2, -2]


def test_a_seed_repeats_bit_for_bit_even_when_described_meanwhile():
    def record(sim, seed, interrupt):
        samples = [sim.start(seed=seed, noise=0.01, random_load=1, drop_probability=0.3)]
        for _ in range(50):
            samples.append(sim.step(samples[-1], 0.1 + 0.2))
            if interrupt:
                sim.describe(gain=2)
        sim.stop()
        return [(s["seq"], s["t"], s["x"], s["u"], s["truth"]) for s in samples]

    with simulator("--model", "cart-pole") as one, simulator("--model", "cart-pole") as other:
        first = record(one, 5, False)
        assert record(other, 6, False) != first
        assert record(other, 5, True) == first
    assert first[-1][0] > 50
    assert all(t == seq * 0.002 and u == [0.1 + 0.2] for seq, t, _, u, _ in first[1:])


def test_in_real_time_a_command_acts_from_its_arrival():
    with simulator(*INTEGRATOR, bind="tcp://127.0.0.1:*") as sim:
        samples = [sim.start(clock="realtime", period=0.05)]
        for u in range(1, 9):
            time.sleep(0.015)
            samples.append(sim.step(samples[-1], u))
    inputs = [sample["u"][0] for sample in samples]
    assert [sample["seq"] for sample in samples] == list(range(9))
    assert inputs == sorted(inputs) and any(u % 1 != 0 for u in inputs)
    assert samples[-1]["x"][0] == pytest.approx(0.05 * sum(inputs), abs=1e-12)


def assert_went_safe(sim, ending):
    wait_until(lambda: sim.trace()[-1]["event"] == ending)
    trace = sim.trace()
    assert [line["event"] for line in trace] == ["ready", "start", "active", "safe", ending]
    assert [line["u"] for line in trace[2:]] == [[1.5], [0], [0]]
    assert 0 <= time.monotonic() - trace[-1]["time"] < PATIENCE
    return trace


def test_stop_goes_safe():
    with simulator(*INTEGRATOR) as sim:
        sim.step(sim.start(), 1.5)
        sim.stop()
        assert_went_safe(sim, "stop")


@pytest.mark.parametrize("clock", ["lockstep", "realtime"])
def test_silence_trips_the_watchdog(clock):
    with simulator(*INTEGRATOR) as sim:
        sim.step(sim.start(clock=clock, period=0.02, watchdog=0.5), 1.5)
        assert "watchdog" in sim.receive("fault")["message"]
        trace = assert_went_safe(sim, "fault")
    assert "watchdog" in trace[-1]["text"]
    assert trace[3]["time"] - trace[1]["time"] >= 0.49


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_goes_safe_and_tells_the_controller(number):
    with simulator(*INTEGRATOR) as sim:
        sim.step(sim.start(), 1.5)
        sim.process.send_signal(number)
        assert sim.receive("fault")["message"]
        assert sim.process.wait(PATIENCE) == 0
        assert_went_safe(sim, "fault")


def test_a_runaway_faults_instead_of_sending_infinity():
    with simulator(*INTEGRATOR) as sim:
        message = sim.start(period=1, A=100)
        while message["type"] == "sample":
            message = sim.step(message, 1.5)
        assert "ran away" in message["message"]
        assert_went_safe(sim, "fault")


# Like the server, it starts the simulator from a thread that ends long before the process does.
PARENT = """
import os, subprocess, sys, threading
command = sys.argv[1:] + ["--parent", str(os.getpid())]
thread = threading.Thread(target=subprocess.Popen, args=[command])
thread.start()
thread.join()
sys.stdin.read()
"""


@pytest.mark.parametrize("shared", [False, True])
def test_it_ends_with_its_parent_and_tidies_up(shared):
    with tempfile.TemporaryDirectory() as top:
        folder = Path(top, "sockets")
        folder.mkdir()
        if shared:
            (folder / "other").touch()
        command = [PROGRAM, "--model", "f16", "--quiet", "--bind", f"ipc://{folder}/plant"]
        with subprocess.Popen(
            [sys.executable, "-c", PARENT, *command], stdin=subprocess.PIPE, stdout=subprocess.PIPE
        ) as parent:
            wait_until((folder / "plant").exists)
            time.sleep(0.1)
            assert (folder / "plant").exists()
            parent.kill()
            # The pipe closes only once the simulator, which shares it, has gone too.
            assert parent.communicate(timeout=PATIENCE)[0] == b""
        assert os.listdir(folder) == ["other"] if shared else not folder.exists()


def test_a_parent_that_has_already_gone_ends_it_at_once():
    with subprocess.Popen(["true"]) as gone:
        gone.wait()
    with tempfile.TemporaryDirectory() as top:
        Path(top, "sockets").mkdir()
        bind = f"ipc://{top}/sockets/plant"
        assert run_program("--model", "f16", "--bind", bind, "--parent", gone.pid).returncode == 0
        assert os.listdir(top) == []
