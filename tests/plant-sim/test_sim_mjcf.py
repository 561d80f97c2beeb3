"""MJCF files, served by the real program."""

import math
from pathlib import Path

import pytest
from server_process import ROOT
from sim_process import run_program, simulator

EXAMPLE = ROOT / "plant-sim/examples/cart-pole.xml"
JOINT = '<joint name="lift" type="slide" axis="0 0 1"/>'
MOTOR = '<motor joint="lift" ctrllimited="true" ctrlrange="-1 3"/>'


@pytest.fixture(scope="module", autouse=True)
def needs_mujoco():
    if "built without MuJoCo" in run_program("--mjcf", EXAMPLE, "--list").stderr:
        pytest.skip("built without MuJoCo")


def write_model(folder, joints=JOINT, actuators=MOTOR, gravity=0, rest=""):
    """A body of 2 kg."""
    path = folder / "model.xml"
    path.write_text(
        f'<mujoco><option gravity="0 0 {gravity}" integrator="RK4"/>'
        f'<worldbody><body>{joints}<geom size="0.1" mass="2"/></body></worldbody>'
        f"<actuator>{actuators}</actuator>{rest}</mujoco>"
    )
    return path


def test_built_in_models_do_not_load_mujoco():
    for model, loaded in [("cart-pole", False), (EXAMPLE, True)]:
        with simulator("--model", model) as sim:
            assert ("libmujoco" in Path(f"/proc/{sim.process.pid}/maps").read_text()) == loaded


def test_the_example_balances_under_the_known_gain():
    with simulator("--mjcf", EXAMPLE) as sim:
        description = sim.describe()
        sample = sim.start(period=0.02)
        assert sample["x"] == [0, 0.05, 0, 0]
        for _ in range(400):
            gain = [1, 31.868, 2.303, 8.175]
            sample = sim.step(sample, sum(k * x for k, x in zip(gain, sample["x"])))
    assert sample["x"] == pytest.approx([0] * 4, abs=1e-3)
    assert [(s["name"], s["unit"]) for s in description["states"] + description["inputs"]] == [
        ("cart", "m"),
        ("pole", "rad"),
        ("cart_velocity", "m/s"),
        ("pole_rate", "rad/s"),
        ("force", "N"),
    ]


def test_a_thrown_body_follows_its_parabola(tmp_path):
    keyframe = '<keyframe><key qpos="1" qvel="4"/></keyframe>'
    with simulator("--mjcf", write_model(tmp_path, gravity=-10, rest=keyframe)) as sim:
        description = sim.describe()
        assert sim.step(sim.start(period=1, gain=2), 5)["x"] == pytest.approx([1.5, -3])
    assert (description["inputs"][0]["min"], description["inputs"][0]["max"]) == (-1, 3)
    assert "A" not in description.get("model", {})


def test_an_actuators_own_state_stays_hidden(tmp_path):
    lagging = MOTOR.replace("motor", 'general dyntype="filter" dynprm="0.5"')
    with simulator("--mjcf", write_model(tmp_path, actuators=lagging)) as sim:
        for _ in range(2):
            x = sim.step(sim.start(period=1), 2)["x"]
            assert x[1:] == pytest.approx([1 - 0.5 * (1 - math.exp(-2))])
            sim.stop()


def test_every_signal_gets_a_name_of_its_own(tmp_path):
    joints = JOINT + '<joint name="lift_velocity" type="slide" axis="1 0 0"/><joint/>'
    actuators = MOTOR.replace("motor", 'motor name="lift"') + MOTOR
    with simulator("--mjcf", write_model(tmp_path, joints, actuators)) as sim:
        description = sim.describe()
    assert len({s["name"] for s in description["states"] + description["inputs"]}) == 8


def test_a_blow_up_faults_instead_of_resetting(tmp_path):
    with simulator("--mjcf", write_model(tmp_path)) as sim:
        assert "ran away" in sim.step(sim.start(gain=1e15), 1)["message"]
        assert sim.step(sim.start(period=1), 2)["x"] == pytest.approx([0.5, 1])


def test_a_file_cannot_be_named_over_the_socket():
    with simulator("--mjcf", EXAMPLE) as sim:
        for name in ("mjcf", "model", "file"):
            assert sim.start(**{name: str(EXAMPLE)})["type"] == "fault"


@pytest.mark.parametrize(
    "parts, cause",
    [
        ({"joints": '<joint name="lift" type="ball"/>'}, "only hinge and slide"),
        ({"joints": JOINT + "<joint/>" * 5 + '<body><geom size="1"/><joint/></body>' * 3}, "not 9"),
        ({"joints": "", "actuators": ""}, "1 to 8 joints"),
        ({"actuators": ""}, "1 to 8 actuators"),
        ({"actuators": '<motor joint="lift"/>'}, "ctrlrange"),
        ({"actuators": '<motor joint="typo"/>'}, "typo"),
        ({"rest": "<unclosed"}, "MuJoCo cannot load"),
    ],
)
def test_an_unusable_file_names_its_cause(tmp_path, parts, cause):
    result = run_program("--mjcf", write_model(tmp_path, **parts), "--list")
    assert result.returncode == 1
    assert cause in result.stderr


def test_a_missing_file_says_so(tmp_path):
    assert "No such file" in run_program("--model", tmp_path / "none.xml", "--list").stderr
