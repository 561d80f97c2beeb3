"""The paper's first scenario over ZeroMQ, against figures from separately written programs."""

import pytest
from python_plant import PaperPendulum
from specs import paper

pytestmark = pytest.mark.long

COST_AND_ENERGY = {
    "none": (56.96, 0),
    "iadp": (59.60, 0.142),
    "zsadp": (64.25, 0.918),
    "tadp": (64.36, 1.260),
}


def check_figures(run, kind):
    cost, energy = COST_AND_ENERGY[kind]
    assert (run["state"], run["metrics"]["steps"]) == ("finished", 80000)
    assert run["metrics"]["cost"] == pytest.approx(cost, rel=0.003)
    assert run["metrics"]["control_energy"] == pytest.approx(energy, rel=0.05)


def test_the_four_controllers_give_the_known_figures(server):
    options = {"scenario": "vanishing"}
    runs = {
        kind: server.start(paper(kind, duration=80, plant_options=options, watchdog=60))
        for kind in COST_AND_ENERGY
    }
    for kind, run_id in runs.items():
        check_figures(server.wait(run_id), kind)


def test_a_python_plant_without_dx_gives_the_same_figures(server, python_plant):
    python_plant(PaperPendulum)
    check_figures(server.run(paper(plant="rig", duration=80, watchdog=60)), "iadp")
