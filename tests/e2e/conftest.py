import contextlib

import pytest
from plant_process import PlantProcess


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
