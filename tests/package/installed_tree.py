"""Runs commands and programs for the tests of an installed tree."""

import contextlib
import subprocess

import pytest
import server_process


def output_of(*command, timeout=300, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@contextlib.contextmanager
def installed_server(prefix, folder):
    """With an empty PATH and a folder of its own, so that it can lean on nothing else."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(server_process, "BIN", prefix / "bin")
        server = server_process.Server(
            folder / "iadp.db", cwd=folder, env={"PATH": ""}, start_new_session=True
        )
    try:
        yield server
    finally:
        server.stop()


@contextlib.contextmanager
def running(*command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
