"""Fixtures for tests that need the real server."""

import contextlib
import tempfile

import pytest
from python_plant import PythonPlant
from server_process import Server


@pytest.fixture
def serve(tmp_path):
    """Starts servers, by default on one database, so that a second call is a restart."""
    with contextlib.ExitStack() as cleanup:

        def start(*arguments, database=tmp_path / "iadp.db", **options):
            # Linux shares the processor by session first, so in one of its own a server's
            # low-priority workers and exports are not starved by the other tests.
            started = Server(database, *arguments, start_new_session=True, **options)
            cleanup.callback(started.stop)
            return started

        yield start


@pytest.fixture
def server(serve):
    return serve()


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


@pytest.fixture
def ipc_folder():
    """A folder with a short path, since that of a socket is limited to about 100 bytes."""
    with tempfile.TemporaryDirectory(prefix="iadp-test-") as folder:
        yield folder
