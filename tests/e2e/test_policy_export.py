"""policy.c, compiled for real, against the commands of a frozen run."""

import ctypes
import subprocess

import pytest
from specs import paper

STRICT = ["-std=c99", "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-O1"]
CART_POLE = {
    "plant": "cart-pole",
    "duration": 3,
    "attempts": 3,
    "controller": {"type": "iadp-plus"},
}


@pytest.mark.parametrize("spec", [paper(), CART_POLE], ids=["iadp", "iadp-plus"])
def test_the_exported_policy_gives_the_frozen_commands(server, tmp_path, spec):
    learned = server.run(spec)["id"]
    controller = {"type": spec["controller"]["type"], "from_run": learned, "learn": False}
    frozen = server.run({**spec, "duration": 0.5, "controller": controller})

    source, library = tmp_path / "policy.c", tmp_path / "policy.so"
    source.write_bytes(server.expect(200, "GET", f"/runs/{learned}/policy.c").body)
    subprocess.run(["cc", *STRICT, "-shared", "-fPIC", source, "-o", library, "-lm"], check=True)
    avr = ["avr-gcc", "-mmcu=atmega328p", *STRICT, "-c", source, "-o", tmp_path / "policy.o"]
    subprocess.run(avr, check=True)

    columns = server.columns(frozen["id"])
    states = [columns[each["name"]] for each in frozen["columns"] if each["role"] == "state"]
    (commands,) = [columns[each["name"]] for each in frozen["columns"] if each["role"] == "command"]
    policy, u = ctypes.CDLL(str(library)).iadp_policy, ctypes.c_double()
    assert any(commands)
    for *x, command in list(zip(*states, commands))[:-1]:
        policy((ctypes.c_double * len(x))(*x), ctypes.byref(u))
        assert u.value == pytest.approx(command, rel=0, abs=1e-9)
