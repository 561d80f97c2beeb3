"""The C kit and the Python kit keep the same promises, seen from the wire and at the actuator."""

import contextlib
import math
import pathlib
import signal
import statistics
import time

import pytest
from link_support import PATIENCE, TRACED_RIGS, Controller, Plant, run_program
from server_process import wait_until

SAFE = 0.25


@pytest.fixture(params=TRACED_RIGS)
def kit(request):
    return TRACED_RIGS[request.param]


@pytest.fixture
def attach(kit):
    with contextlib.ExitStack() as cleanup:

        def start(**options):
            rig = cleanup.enter_context(Plant(kit, **options))
            return rig, cleanup.enter_context(Controller(rig.endpoint))

        yield start


def drive(rig, controller, u, **start):
    controller.start(**start)
    controller.command(u)
    wait_until(lambda: u in rig.writes())


def test_a_run_from_start_to_stop(attach):
    rig, controller = attach()
    assert rig.writes() == [SAFE]
    assert controller.synchronise()["states"] == [
        {"name": "angle", "unit": "rad", "wrap": True},
        {"name": "rate", "unit": "rad/s", "min": -500, "max": 500},
    ]
    samples = [controller.start()]
    assert (samples[0]["seq"], samples[0]["t"], samples[0]["u"]) == (0, 0, [SAFE])
    controller.command(-99)
    while len(samples) < 40 or samples[-1]["u"] != [-2]:
        samples.append(controller.expect("sample"))
    controller.stop()
    assert rig.writes()[-2:] == [-2, SAFE]
    assert all(sample["t"] == sample["seq"] * 0.01 for sample in samples)
    assert sum("round_trip" in sample for sample in samples) == 1

    angles, rates = zip(*(sample["x"] for sample in samples))
    assert max(map(abs, angles)) <= math.pi
    assert min(after - before for before, after in zip(angles, angles[1:])) < 0, "it must wrap"
    assert statistics.median(rates) == pytest.approx(20, rel=0.02)
    assert rates[0] != 0


def test_only_fresh_commands_of_this_run_reach_the_actuator(attach):
    rig, controller = attach()
    drive(rig, controller, 1)
    controller.send("command", seq=0, u=[-1])
    controller.send("command", seq=10**9, u=[-1])
    controller.send("command", seq="1", u=[-1])
    controller.send("command", seq=controller.expect("sample")["seq"], u=[-1], run="another")
    controller.send("stop", run="another")
    controller.socket.send(b"\xff{")
    controller.socket.send_multipart([b"", b"{}"])
    with Controller(rig.endpoint) as rival:
        rival.ask_to_start()
        refusal = rival.expect("fault")
        assert "busy" in refusal["message"] and refusal["run"] == rival.run
    controller.synchronise()
    assert rig.writes()[-2:] == [SAFE, 1]

    with Controller(rig.endpoint) as reconnected:
        reconnected.run = controller.run
        reconnected.stop()
        reconnected.stop()
    controller.command(-1)
    controller.synchronise()
    assert rig.writes()[-1] == SAFE and -1 not in rig.writes()


def test_bad_starts_and_commands_get_faults(attach):
    rig, controller = attach()
    for members, cause in [
        ({"period": 0.001}, "0.005 s or more"),
        ({"period": "fast"}, "period"),
        ({"clock": "lockstep"}, "offers realtime"),
        ({"watchdog": 0.01}, "more than a period"),
        ({"options": {"mass": 2}}, "mass"),
        ({"run": 7}, "token"),
    ]:
        controller.ask_to_start(**members)
        assert cause in controller.expect("fault")["message"]
    for u in ([], [1, 1], [None], ["1"], 1):
        controller.start()
        controller.send("command", seq=0, u=u)
        assert "command's u" in controller.expect("fault")["message"]
    assert set(rig.writes()) == {SAFE}


def test_the_watchdog_is_not_fed_by_stale_commands(attach):
    rig, controller = attach()
    controller.start(watchdog=0.5)
    sent = time.monotonic()
    controller.command(1)
    while (message := controller.receive())["type"] == "sample":
        assert message["t"] < 5
        controller.send("command", seq=0, u=[1])
    assert "watchdog" in message["message"] and time.monotonic() - sent >= 0.5
    assert rig.writes().count(1) == 1 and rig.writes()[-1] == SAFE


def test_what_queued_while_the_plant_was_frozen_is_not_obeyed(attach):
    rig, controller = attach()
    drive(rig, controller, 1, watchdog=0.5)
    controller.expect("sample")
    rig.process.send_signal(signal.SIGSTOP)
    status = pathlib.Path(f"/proc/{rig.process.pid}/status")
    wait_until(lambda: "T (stopped)" in status.read_text())
    controller.command(-1)
    time.sleep(0.55)
    rig.process.send_signal(signal.SIGCONT)
    assert "watchdog" in controller.expect("fault")["message"]
    controller.stop()
    assert rig.writes()[-1] == SAFE and -1 not in rig.writes()


def test_the_watchdog_acts_while_read_hangs(attach):
    rig, controller = attach(MISHAP="hang")
    drive(rig, controller, 2, watchdog=0.5)
    wait_until(lambda: rig.writes()[-1] == SAFE)
    assert "watchdog" not in rig.log(), "the serving thread must still be stuck"


@pytest.mark.parametrize("mishap, cause", [("fail", "encoder unplugged"), ("nan", "finite")])
def test_a_failed_read_ends_the_run_safely(attach, mishap, cause):
    rig, controller = attach(MISHAP=mishap)
    drive(rig, controller, 2)
    assert cause in controller.expect("fault")["message"]
    assert rig.writes()[-2:] == [2, SAFE]
    controller.start()


def test_stop_is_not_acknowledged_unless_the_safe_inputs_were_written(attach):
    rig, controller = attach(MISHAP="jam")
    drive(rig, controller, 2)
    controller.send("stop")
    message = controller.expect("fault")["message"]
    assert "safe inputs could not be written" in message and "drive jammed" in message


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP, "exit"])
def test_the_program_ends_at_the_safe_inputs(attach, ending):
    rig, controller = attach(MISHAP=str(ending))
    drive(rig, controller, 2)
    if ending != "exit":
        rig.process.send_signal(ending)
        assert "told to end" in controller.expect("fault")["message"]
    assert rig.process.wait(PATIENCE) == (3 if ending == "exit" else 0)
    assert rig.writes()[-1] == SAFE


def test_a_crash_in_a_c_driver_still_writes_the_safe_inputs():
    with Plant(TRACED_RIGS["c"], MISHAP="crash") as rig, Controller(rig.endpoint) as controller:
        drive(rig, controller, 2)
        assert rig.process.wait(PATIENCE) == -signal.SIGABRT
        assert rig.writes()[-1] == SAFE


def test_an_ipc_path_is_taken_only_from_the_dead(kit, attach, ipc_folder):
    endpoint = f"ipc://{ipc_folder}/rig"
    rig, controller = attach(bind=endpoint)
    second = run_program(*kit, "--bind", endpoint)
    assert (second.returncode, second.stdout) == (1, "") and "already in use" in second.stderr
    controller.synchronise()
    rig.process.kill()
    rig.process.wait()
    attach(bind=endpoint)[1].synchronise()

    notes = pathlib.Path(ipc_folder, "notes")
    notes.write_text("precious")
    assert "not a socket" in run_program(*kit, "--bind", f"ipc://{notes}").stderr
    assert notes.read_text() == "precious"


def test_numbers_do_not_follow_the_users_locale(tmp_path):
    made = run_program("localedef", "-i", "de_DE", "-f", "ISO-8859-1", tmp_path / "de_DE")
    assert made.returncode == 0, made.stderr
    german = {"LOCPATH": str(tmp_path), "LC_ALL": "de_DE"}
    with Plant(TRACED_RIGS["c"], **german) as rig, Controller(rig.endpoint) as controller:
        assert controller.start()["u"] == [SAFE]
        long = "0.6600000000000000000000001"  # too long for the quick way of reading
        controller.socket.send_string(
            f'{{"type":"command","seq":0,"u":[{long}],"run":"\\"é\\" {controller.run[4:]}"}}'
        )
        assert controller.synchronise()["period"] == 0.005
        assert rig.writes()[-1] == 0.66


def test_the_c_kit_explains_bad_options_and_carries_on_without_real_time():
    kit = TRACED_RIGS["c"]
    for arguments, cause in [
        (["--bnid", "x"], "unknown option --bnid"),
        (["--bind"], "needs a value"),
        (["--priority=100"], "from 1 to 99"),
        (["--bind", "inproc://a"], "tcp://HOST:PORT or ipc://PATH"),
    ]:
        refused = run_program(*kit, *arguments)
        assert refused.returncode != 0 and cause in refused.stderr
    with Plant(kit, "--cpu", "60000") as rig, Controller(rig.endpoint) as controller:
        assert "CPU 60000 was refused" in rig.log()
        controller.start()
        assert "already in use" in run_program(*kit, "--bind", rig.endpoint).stderr
