"""The systemd unit, and what the .deb tells dpkg."""

import configparser
import shlex
import shutil
import subprocess

import pytest
from installed_tree import output_of, running

UNIT = "lib/systemd/system/iadp-server.service"


def service_of(prefix):
    unit = configparser.ConfigParser(interpolation=None)
    unit.read(prefix / UNIT)
    return unit["Service"]


def test_systemd_accepts_the_unit(from_build):
    if shutil.which("systemd-analyze") is None:
        pytest.skip("systemd is not installed")
    command = ["systemd-analyze", "verify", "--man=no", from_build / UNIT]
    done = subprocess.run(command, capture_output=True, text=True)
    # A key that it does not know is only a warning.
    assert done.returncode == 0 and "iadp-server" not in done.stderr, done.stderr


def test_the_units_command_serves_from_the_state_folder(from_build, tmp_path):
    line = service_of(from_build)["ExecStart"]
    line = line.replace("${STATE_DIRECTORY}", str(tmp_path))
    command = shlex.split(line.replace("$IADP_ARGUMENTS", "--listen 127.0.0.1:0"))
    assert command[0] == str(from_build / "bin/iadp-server")
    with running(*command, stdout=subprocess.PIPE, text=True) as server:
        assert server.stdout.readline().startswith("Dashboard: http://127.0.0.1:")
    assert server.returncode == 0
    assert (tmp_path / "iadp.db").exists()


def test_the_packaged_unit_is_unprivileged_and_lets_the_server_stop_its_plants(from_deb):
    service = service_of(from_deb)
    assert shlex.split(service["ExecStart"])[0] == "/usr/bin/iadp-server"
    assert "--listen" not in service["ExecStart"]
    assert (service["DynamicUser"], service["KillMode"]) == ("yes", "mixed")


def test_the_package_depends_on_what_the_programs_link(deb):
    depends = output_of("dpkg-deb", "--field", deb, "Depends")
    for library in ["libc6", "libcjson", "libmicrohttpd", "libsqlite3", "libzmq"]:
        assert library in depends
    assert "mujoco" not in depends and "-dev" not in depends


def test_mujoco_is_recommended_if_the_simulator_would_open_debians(deb, from_deb):
    opens = b"-linux-gnu/libmujoco.so" in (from_deb / "bin/iadp-plant-sim").read_bytes()
    assert ("libmujoco" in output_of("dpkg-deb", "--field", deb, "Recommends")) == opens


def test_files_are_roots_and_readable_by_all_and_no_service_is_enabled(deb):
    for line in output_of("dpkg-deb", "--contents", deb).splitlines():
        mode, owner, _, _, _, path = line.split(maxsplit=5)
        assert mode in ("drwxr-xr-x", "-rwxr-xr-x", "-rw-r--r--") and owner == "root/root", line
        assert path.startswith("./usr/") and ".wants" not in path and "__pycache__" not in path
