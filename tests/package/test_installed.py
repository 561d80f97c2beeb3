"""An installed tree works by itself, wherever it came from."""

import os
import pathlib
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from installed_tree import installed_server, output_of, running
from server_process import BIN, ROOT, wait_until

BALANCED = "angle 0.0000, fault none\n"
SHORT_RUN = {"plant": "cart-pole", "duration": 0.5, "controller": {"type": "lqr"}}


@pytest.fixture
def project(prefix, tmp_path):
    """The outside project, with the installed copies of our two examples as its sources."""
    folder = shutil.copytree(pathlib.Path(__file__).parent / "outside", tmp_path / "outside")
    page = (prefix / "share/doc/iadp/docs/core-library.md").read_text()
    (folder / "core.c").write_text(re.search(r"```c\n(.*?)```", page, re.DOTALL)[1])
    shutil.copy(prefix / "share/iadp/examples/motor.c", folder / "link.c")
    return folder


def assert_serves_the_motor(prefix, command, tmp_path, ipc_folder, **options):
    endpoint = f"ipc://{ipc_folder}/motor"
    with running(*command, "--bind", endpoint, **options):
        with installed_server(prefix, tmp_path) as server:
            server.register("motor", endpoint)
            plant = wait_until(lambda: server.get("/plants/motor")["description"])
    assert [state["name"] for state in plant["states"]] == ["angle", "speed"]


def test_every_program_is_installed(prefix):
    programs = {path.name for path in (prefix / "bin").iterdir()}
    assert programs >= {"iadp-server", "iadp-plant-sim", "iadp-worker", "iadp-serial-bridge"}
    assert programs >= {"iadp-plant-check", "iadp-keygen"}
    for program in programs:
        assert "usage" in output_of(prefix / "bin" / program, "--help").lower()


def test_the_server_runs_a_simulated_plant_and_a_sweep(prefix, tmp_path):
    with installed_server(prefix, tmp_path) as server:
        run = server.run(SHORT_RUN)
        request = {"run": SHORT_RUN, "vary": {"seed": [run["spec"]["seed"]]}}
        sweep = server.expect(201, "POST", "/sweeps", request).json
        (in_worker,) = server.get(f"/sweeps/{sweep['id']}?wait=60")["runs"]
        assert run["state"] == "finished"
        assert run["metrics"]["steps"] == round(0.5 / run["spec"]["period"])
        assert server.csv(in_worker) == server.csv(run["id"])


def test_the_server_serves_the_dashboard(prefix, tmp_path):
    with installed_server(prefix, tmp_path) as server:
        page = server.request("GET", "/", prefix="")
        assert (page.status, page.media_type) == (200, "text/html")
        named = re.findall(r'(?:src|href)="/?([\w.]+)"', page.body.decode())
        files = {name: server.request("GET", f"/{name}", prefix="") for name in named}
    assert {reply.status for reply in files.values()} == {200}
    assert b"estop" in files["app.js"].body


def test_a_cmake_project_links_both_libraries(prefix, project, tmp_path, ipc_folder):
    output_of("cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", cwd=project)
    output_of("cmake", "--build", "build", cwd=project)
    assert output_of(project / "build/uses-core") == BALANCED
    assert_serves_the_motor(prefix, [project / "build/uses-link"], tmp_path, ipc_folder)


def test_the_core_needs_no_zeromq_and_the_link_says_what_it_lacks(prefix, project):
    configure = ["cmake", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}"]
    bare = {"cwd": project, "env": os.environ | {"PKG_CONFIG_LIBDIR": str(project)}}
    refused = subprocess.run(configure, capture_output=True, text=True, **bare)
    assert refused.returncode != 0 and "libzmq3-dev" in refused.stderr
    output_of(*configure, "-DPARTS=core", **bare)
    output_of("cmake", "--build", "build", **bare)
    assert output_of(project / "build/uses-core") == BALANCED


def test_pkg_config_links_both_libraries(prefix, project, tmp_path, ipc_folder):
    (description,) = prefix.rglob("iadp-core.pc")
    environment = os.environ | {"PKG_CONFIG_PATH": str(description.parent)}
    for part in ["core", "link"]:
        flags = output_of("pkg-config", "--cflags", "--libs", f"iadp-{part}", env=environment)
        output_of("cc", "-std=c11", f"{part}.c", "-o", part, *shlex.split(flags), cwd=project)
    assert output_of(project / "core") == BALANCED
    assert_serves_the_motor(prefix, [project / "link"], tmp_path, ipc_folder)


def test_each_header_compiles_alone(prefix):
    headers = sorted((prefix / "include/iadp").iterdir())
    public = [*ROOT.glob("core/include/iadp/*.h"), *ROOT.glob("link/include/iadp/*.h")]
    assert [path.name for path in headers] == sorted(path.name for path in public)
    strict = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-fsyntax-only"]
    output_of("cc", *strict, "-I", prefix / "include", "-x", "c", *headers)


def test_the_python_kit_and_client_work(prefix, tmp_path, ipc_folder):
    options = {"cwd": tmp_path, "env": {"PYTHONPATH": str(prefix / "lib/python3/dist-packages")}}
    python = [sys.executable, "-B"]
    motor = [*python, prefix / "share/iadp/examples/motor.py"]
    assert_serves_the_motor(prefix, motor, tmp_path, ipc_folder, **options)
    with installed_server(prefix, tmp_path) as server:
        script = f"import iadp_client; print(iadp_client.Client('{server.url}').run({SHORT_RUN}))"
        assert "'finished'" in output_of(*python, "-c", script, **options)


def test_firmware_and_schemas_are_whole(prefix):
    for source in [ROOT / "link/firmware", ROOT / "schema"]:
        assert output_of("diff", "-r", source, prefix / "share/iadp" / source.name) == ""


def test_no_file_for_building_against_it_names_the_checkout(prefix):
    for path in [*prefix.rglob("*.cmake"), *prefix.rglob("*.pc"), *prefix.rglob("*.service")]:
        assert f"{ROOT}/" not in path.read_text() and f"{BIN.parent}/" not in path.read_text()
