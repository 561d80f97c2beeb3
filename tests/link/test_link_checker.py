"""iadp-plant-check passes good plants, names the flaw of bad ones, and sends only safe inputs."""

import concurrent.futures
import functools
import re
import subprocess
import sys
import time
import uuid

import pytest
from flawed_plant import SAFE, FlawedPlant
from link_support import Plant, run_program, validate
from server_process import BIN, ROOT

FLAWS = {
    ("no limits", "lockstep"): "inputs[0].min is missing",
    ("empty frame", "lockstep"): "no empty frame",
    ("busy", "lockstep"): "the plant sent a fault: busy",
    ("nan", "lockstep"): "NaN",
    ("long x", "lockstep"): "x has length 2",
    ("milliseconds", "lockstep"): "has t = 20, where 0.02 is due",
    ("any command", "lockstep"): "FAIL  commands with another token or an old seq",
    ("any command", "realtime"): "FAIL  the watchdog",
    ("takeover", "lockstep"): "FAIL  a second controller",
    ("any stop", "realtime"): "FAIL  a stop with another token",
    ("no stopped", "lockstep"): "FAIL  stop is acknowledged",
    ("no watchdog", "lockstep"): "FAIL  the watchdog",
    ("slow clock", "realtime"): "t runs slower than the wall clock",
}
SOUND = [(None, "lockstep"), (None, "realtime")]
PROGRAMS = {
    "c example": [BIN / "iadp-example-motor"],
    "python example": [sys.executable, ROOT / "link" / "python" / "motor.py"],
    "python model": [sys.executable, ROOT / "tests" / "link" / "programs" / "python_model.py"],
}


def check(endpoint, *options):
    usual = ["--seconds", "1", "--watchdog", "0.8"]
    return run_program(BIN / "iadp-plant-check", endpoint, *usual, *options)


def check_flawed(flaw, clock):
    with FlawedPlant(flaw, clock) as plant:
        return check(plant.endpoint), plant.heard


def check_program(command):
    with Plant(command) as plant:
        return check(plant.endpoint)


def check_unannounced(command, folder, *options):
    """The command's last argument is an endpoint that it binds without saying so."""
    endpoint = f"ipc://@iadp-test-{uuid.uuid4()}"
    with subprocess.Popen([*command, endpoint], cwd=folder) as plant:
        try:
            return check(endpoint, *options)
        finally:
            plant.terminate()


def check_documented(folder):
    code = re.search(r"```python\n(.*?)```", (ROOT / "docs" / "protocol.md").read_text(), re.S)[1]
    return check_unannounced([sys.executable, "-c", code], folder)


def check_simulator(folder):
    for name in ("rig", "me"):
        run_program(BIN / "iadp-keygen", folder / name)
    sim = [BIN / "iadp-plant-sim", "--model", "dc-motor", "--key", "rig.key", "--allow", "me.pub"]
    keys = ["--key", folder / "me.key", "--plant-key", folder / "rig.pub"]
    return check_unannounced([*sim, "--bind"], folder, *keys)


def run_side_by_side(jobs):
    """Returns the finished futures, and the longest that the machine stood still meanwhile."""
    with concurrent.futures.ThreadPoolExecutor(len(jobs)) as pool:
        futures = {name: pool.submit(job) for name, job in jobs.items()}
        beats = [time.monotonic()]
        while concurrent.futures.wait(futures.values(), 0.02).not_done:
            beats.append(time.monotonic())
    return futures, max(after - before for before, after in zip(beats, beats[1:]))


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    """A stall near the watchdog's length is a real timing fault, but the machine's, so go again."""
    jobs = {case: functools.partial(check_flawed, *case) for case in [*FLAWS, *SOUND]}
    jobs.update({name: functools.partial(check_program, PROGRAMS[name]) for name in PROGRAMS})
    for _ in range(3):
        folder = tmp_path_factory.mktemp("checker")
        jobs["documented"] = functools.partial(check_documented, folder)
        jobs["simulator with CURVE"] = functools.partial(check_simulator, folder)
        futures, stall = run_side_by_side(jobs)
        if stall < 0.4:
            break
    return futures


@pytest.mark.parametrize("case", FLAWS, ids=" in ".join)
def test_a_flaw_is_found_and_a_fix_given(reports, case):
    report, heard = reports[case].result()
    assert report.returncode == 1 and FLAWS[case] in report.stdout, report.stdout
    assert "Fix: " in report.stdout and "\x1b" not in report.stdout
    assert all(message["u"] == SAFE for message in heard if message["type"] == "command")


def test_a_busy_plant_is_left_alone(reports):
    heard = reports["busy", "lockstep"].result()[1]
    assert [message["type"] for message in heard] == ["describe", "start"]


@pytest.mark.parametrize("case", SOUND, ids=lambda case: case[1])
def test_a_sound_plant_passes_and_is_left_stopped(reports, case):
    report, heard = reports[case].result()
    assert report.returncode == 0 and "watchdog of 0.8 s ends" in report.stdout, report.stdout
    assert heard[-1]["type"] == "stop"
    for message in heard:
        validate(message, "controller")


@pytest.mark.parametrize("name", [*PROGRAMS, "documented", "simulator with CURVE"])
def test_our_own_plants_pass(reports, name):
    report = reports[name].result()
    assert report.returncode == 0 and "jitter over" in report.stdout, report.stdout


def test_an_absent_plant_and_a_bad_endpoint_are_told_apart(ipc_folder):
    absent = check(f"ipc://{ipc_folder}/nobody", "--watchdog", "0.1")
    assert absent.returncode == 1 and "no plant answered" in absent.stdout
    bad = check("127.0.0.1:5555")
    assert bad.returncode == 2 and "tcp://HOST:PORT" in bad.stderr
