import functools

import pytest


@pytest.fixture
def serve(serve):
    """Linux shares the processor by session first, so in one of their own the server's idle
    workers are not starved by whatever else the test machine is doing."""
    return functools.partial(serve, start_new_session=True)
