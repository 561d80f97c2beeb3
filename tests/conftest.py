"""Fixtures for tests that need the real server."""

import contextlib
import tempfile

import pytest
from server_process import Server


@pytest.fixture
def serve(tmp_path):
    """Starts servers, by default on one database, so that a second call is a restart."""
    with contextlib.ExitStack() as cleanup:

        def start(*arguments, database=tmp_path / "iadp.db", **options):
            started = Server(database, *arguments, **options)
            cleanup.callback(started.stop)
            return started

        yield start


@pytest.fixture
def server(serve):
    return serve()


@pytest.fixture
def ipc_folder():
    """A folder with a short path, since that of a socket is limited to about 100 bytes."""
    with tempfile.TemporaryDirectory(prefix="iadp-test-") as folder:
        yield folder
