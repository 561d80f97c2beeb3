"""The Arduino example, compiled for an Uno and run under simavr, from iadp-server to the motor.

Times that are asserted are the simulated board's, so a busy machine does not change them.
"""

import json
import os
import pathlib
import re
import subprocess

import pytest
from link_support import HELPERS, Controller, Plant, run_program
from server_process import BIN, ROOT, wait_until

BRIDGE = [BIN / "iadp-serial-bridge"]
ARDUINO = pathlib.Path("/usr/share/arduino/hardware/arduino/avr")
WATCHDOG = 0.5


def compile_for_uno(folder, compiler, *arguments):
    common = ["-mmcu=atmega328p", "-DF_CPU=16000000L", "-Os", "-ffunction-sections"]
    subprocess.run([compiler, *common, *arguments], cwd=folder, check=True)


@pytest.fixture(scope="module")
def firmware(tmp_path_factory):
    folder = tmp_path_factory.mktemp("firmware")
    core, ours = ARDUINO / "cores" / "arduino", ROOT / "link" / "firmware"
    headers = ["-I", core, "-I", ARDUINO / "variants" / "standard", "-I", ours / "src"]
    strict = ["-Wall", "-Wextra", "-Werror"]
    cpp = ["avr-g++", "-c", "-std=gnu++11", "-fno-exceptions", *headers]
    sketch = ["-include", "Arduino.h", "-x", "c++", ours / "examples" / "motor" / "motor.ino"]
    wiring = ["hooks.c", "wiring.c", "wiring_analog.c", "wiring_digital.c"]
    classes = ["main.cpp", "abi.cpp", "Print.cpp", "HardwareSerial.cpp", "HardwareSerial0.cpp"]
    portable = ["-std=c99", "-pedantic", *strict, *(ours / "src").glob("*.c")]
    compile_for_uno(folder, "avr-gcc", "-c", *portable)
    compile_for_uno(folder, "avr-gcc", "-c", *headers, *(core / name for name in wiring))
    compile_for_uno(folder, *cpp, *(core / name for name in classes))
    compile_for_uno(folder, *cpp, *strict, *sketch)
    compile_for_uno(folder, "avr-gcc", "-Wl,--gc-sections", *folder.glob("*.o"), "-o", "motor.elf")
    return folder / "motor.elf"


class Uno:
    EVENTS = dict(look="?", reset="r", unplug="u", plug="p", hang="h")
    EVENTS.update(clean="c", noise="n", garbage="g")

    def __init__(self, process, port):
        self.process, self.port = process, port

    def __call__(self, event="look"):
        self.process.stdin.write(self.EVENTS[event])
        self.process.stdin.flush()
        return json.loads(next(line for line in self.process.stdout if line.startswith("{")))

    def await_motor_off(self):
        """Returns the board's time at which the motor went off."""
        wait_until(lambda: self()["volts"] == 0)
        return self()["driven_at"]


@pytest.fixture
def uno(firmware, tmp_path):
    port = tmp_path / "tty"
    pipes = dict(stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)
    with subprocess.Popen([HELPERS / "link_virtual_uno", firmware, port], **pipes) as process:
        board = Uno(process, port)
        board()
        yield board


@pytest.fixture
def bridge(uno):
    with Plant(BRIDGE, uno.port) as plant:
        yield plant


@pytest.fixture
def controller(bridge):
    with Controller(bridge.endpoint) as connected:
        yield connected


def drive(uno, controller, watchdog=WATCHDOG):
    controller.start(watchdog=watchdog)
    while uno()["volts"] == 0:
        controller.command(0.5)
        controller.expect("sample")


def test_the_loop_closes_through_the_server_on_a_clean_line_and_a_noisy_one(uno, bridge, server):
    assert re.search(r"arduino-motor .* round trip \d+\.\d+ ms", bridge.log())
    description = server.register("uno", bridge.endpoint)["description"]
    assert description["states"][0] == {"name": "angle", "unit": "rad", "min": -2.2, "max": 2.2}
    assert uno()["angle"] == 1
    for line, target in [("clean", -0.5), ("noise", 0.7)]:
        uno(line)
        law = {"type": "lqr", "gain": [[4, 0.05]], "setpoint": [target, 0]}
        run_id = server.start({"plant": "uno", "duration": 0, "watchdog": 5, "controller": law})
        wait_until(lambda: abs(uno()["angle"] - target) < 0.02)
        arrived = uno()["time"]
        wait_until(lambda: uno()["time"] > arrived + 0.3)
        server.expect(200, "POST", f"/runs/{run_id}/stop")
        run = server.wait(run_id)
        assert (run["state"], run["fault"]) == ("stopped", None)
        uno.await_motor_off()
        assert uno()["angle"] == pytest.approx(target, abs=0.03)
        samples = server.columns(run_id)
        assert max(map(abs, samples["angle"])) < 1.1, "a damaged reading got through"
        assert 1 < max(map(abs, samples["speed"])) < 13
    assert uno()["errors"] > 0


def test_a_stop_is_acknowledged_only_once_the_motor_is_off(uno, controller):
    drive(uno, controller, watchdog=20)
    controller.stop()
    assert uno()["volts"] == 0


def test_a_reset_faults_the_run_and_the_next_one_works(uno, controller):
    drive(uno, controller, watchdog=20)
    uno("reset")
    while (message := controller.receive())["type"] == "sample":
        controller.command(0.5)
    assert "board was reset" in message["message"]
    assert uno()["volts"] == 0
    drive(uno, controller, watchdog=20)


@pytest.mark.parametrize(
    "harm, cure, cause", [("unplug", "plug", "unplugged"), ("garbage", "clean", "does not answer")]
)
def test_a_lost_line_ends_by_the_boards_watchdog_and_recovers(uno, controller, harm, cure, cause):
    drive(uno, controller)
    last_heard = uno(harm)["heard_at"]
    assert cause in controller.expect("fault")["message"]
    assert uno.await_motor_off() - last_heard <= WATCHDOG + 0.005
    controller.send("stop")
    assert "could not be written" in controller.expect("fault")["message"]
    uno(cure)
    drive(uno, controller, watchdog=20)


def test_a_killed_bridge_leaves_it_to_the_boards_watchdog(uno, bridge, controller):
    drive(uno, controller)
    bridge.process.kill()
    bridge.process.wait()
    assert 0 < uno.await_motor_off() - uno()["heard_at"] <= WATCHDOG + 0.005


def test_a_hung_sketch_is_reset_by_the_chip(uno, controller):
    drive(uno, controller, watchdog=20)
    hung_at = uno("hang")["time"]
    assert 0.05 < uno.await_motor_off() - hung_at < 0.07


def test_the_bridge_says_why_it_cannot_begin(uno, bridge, tmp_path):
    (tmp_path / "notes").touch()
    for arguments, cause in [
        ([], "give the serial port"),
        ([tmp_path / "absent"], "plug the board in"),
        ([tmp_path / "notes"], "not a serial port"),
        ([uno.port], "in use"),
        ([uno.port, "--baud", "12345"], "115200"),
    ]:
        refused = run_program(*BRIDGE, *arguments, "--bind", "tcp://127.0.0.1:*")
        assert refused.returncode != 0 and cause in refused.stderr


def test_the_documented_frame_is_what_the_bridge_sends():
    page = (ROOT / "docs" / "serial-protocol.md").read_text()
    documented = bytes.fromhex(re.search(r"`(00 [0-9a-f ]+ 00)`", page)[1])
    near, far = os.openpty()
    command = [*BRIDGE, os.ttyname(far), "--bind", "tcp://127.0.0.1:*"]
    with open(near, "rb") as line, open(far, "rb"), subprocess.Popen(command) as process:
        try:
            assert line.read(len(documented)) == documented
            assert line.read(len(documented))[2] == documented[2], "the hello must be repeated"
        finally:
            process.kill()
