import contextlib

import pytest
from plant_process import PlantProcess
from python_plant import PythonPlant


@pytest.fixture
def rig(tmp_path):
    """Starts simulators on TCP, as external plants."""
    with contextlib.ExitStack() as cleanup:
        started = []

        def start(*arguments, bind="tcp://127.0.0.1:*"):
            arguments = arguments or ("--model", "pendulum")
            started.append(PlantProcess(tmp_path / f"trace-{len(started)}", bind, *arguments))
            cleanup.callback(started[-1].stop)
            return started[-1]

        yield start


@pytest.fixture
def python_plant(server):
    """Starts a plant in Python, and registers it as "rig"."""
    with contextlib.ExitStack() as cleanup:

        def start(kind=PythonPlant, name="rig", **settings):
            plant = kind(**settings)
            cleanup.callback(plant.close)
            server.register(name, plant.endpoint)
            return plant

        yield start
