"""Installed trees outside the checkout, made from the build under test."""

import fcntl
import os
import shutil

import pytest
from installed_tree import output_of
from server_process import BIN, ROOT

BUILD = BIN.parent


@pytest.fixture(scope="session")
def plain_build():
    if "\nIADP_SANITIZE:STRING=\n" not in (BUILD / "CMakeCache.txt").read_text():
        pytest.skip("a build with sanitizers is not one to install")
    return BUILD


@pytest.fixture(scope="session")
def deb(plain_build, tmp_path_factory):
    """Made once, by whichever of the parallel workers comes first, and under a strict umask."""
    if shutil.which("dpkg-shlibdeps") is None:
        pytest.skip("making a .deb needs dpkg-dev")
    own = tmp_path_factory.getbasetemp()
    folder = own.parent if "PYTEST_XDIST_WORKER" in os.environ else own
    with open(folder / "cpack.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not any(folder.glob("*.deb")):
            config = plain_build / "CPackConfig.cmake"
            output_of("cpack", "--config", config, "-B", folder, umask=0o077)
    (package,) = folder.glob("*.deb")
    return package


@pytest.fixture(scope="session")
def from_deb(deb, tmp_path_factory):
    root = tmp_path_factory.mktemp("root")
    output_of("dpkg-deb", "--extract", deb, root)
    return root / "usr"


@pytest.fixture(scope="session")
def from_build(plain_build, tmp_path_factory):
    prefix = tmp_path_factory.mktemp("installed") / "a prefix"
    output_of("cmake", "--install", plain_build, "--prefix", prefix)
    return prefix


@pytest.fixture(scope="session")
def from_clone(tmp_path_factory):
    """Built from the last commit as docs/install.md says. The clone is gone before any test."""
    folder = tmp_path_factory.mktemp("cloned")
    clone, prefix = folder / "iadp", folder / "prefix"
    output_of("git", "clone", "--quiet", ROOT.as_uri(), clone)
    output_of(clone / "scripts" / "build", timeout=1800)
    output_of("cmake", "--install", "build", "--prefix", prefix, cwd=clone)
    shutil.rmtree(clone)
    return prefix


SOURCES = ["from_clone"] if os.environ.get("IADP_TEST_CLONE") else ["from_deb", "from_build"]


@pytest.fixture(scope="session", params=SOURCES)
def prefix(request):
    return request.getfixturevalue(request.param)
