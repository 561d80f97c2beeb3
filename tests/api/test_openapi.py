"""The description that the server serves is sound, and matches its table of routes."""

import fcntl
import json
import os
import pathlib
import re
import subprocess

import pytest
from server_process import ROOT

HERE = pathlib.Path(__file__).parent
ROUTE = re.compile(r'\{"([A-Z]+)",\s*(API\s*)?"([^"]+)",\s*\w+,[^,]+,\s*(NULL|"[^}]*")\}')
DASHBOARD = ("GET", "/{name}")


@pytest.fixture(scope="module")
def linter():
    """Installs Spectral, unless node_modules already matches the lockfile."""
    stamp = HERE / "node_modules" / ".installed-lockfile"
    with open(HERE / "package-lock.json", "rb") as lockfile:
        fcntl.flock(lockfile, fcntl.LOCK_EX)  # parallel workers take turns
        wanted = lockfile.read()
        if not stamp.exists() or stamp.read_bytes() != wanted:
            subprocess.run(["npm", "ci", "--prefer-offline"], cwd=HERE, check=True, timeout=300)
            stamp.write_bytes(wanted)
    return HERE / "node_modules" / ".bin" / "spectral"


def lint(linter, description, folder):
    """Every finding of the recommended rules, down to hints, as (rule, place)."""
    # The linter goes to the network only to follow a reference that leaves the document.
    assert not re.search(r'"\$ref": "[^#]', json.dumps(description))
    source, report = folder / "openapi.json", folder / "findings.json"
    source.write_text(json.dumps(description))
    command = [linter, "lint", source, "-r", HERE / "spectral.yaml", "-f", "json", "-o", report]
    done = subprocess.run([*command, "--fail-severity", "hint"], timeout=120)
    findings = [(each["code"], " ".join(each["path"])) for each in json.loads(report.read_text())]
    assert done.returncode == (1 if findings else 0)
    return findings


def test_the_linter_accepts_the_served_description(server, linter, tmp_path):
    assert lint(linter, server.get("/openapi.json"), tmp_path) == []


def test_the_linter_refuses_a_flawed_description(server, linter, tmp_path):
    description = server.get("/openapi.json")
    description["paths"] = {"/runs/{id}": description["paths"]["/runs/{id}"]}
    del description["paths"]["/runs/{id}"]["get"]["parameters"]
    assert "path-params" in dict(lint(linter, description, tmp_path))


def routes_in_the_table():
    """{(method, path): the names of its query parameters}"""
    source = (ROOT / "server" / "http" / "routes.c").read_text()
    rows = ROUTE.findall(source)
    assert len(rows) == len(re.findall(r'\{"[A-Z]+",', source)), "a row has an unknown form"
    return {
        (method, ("/api/v1" if under_api else "") + path): set(
            re.findall(r"\w+", query.removeprefix("NULL"))
        )
        for method, under_api, path, query in rows
    }


def routes_in(description):
    shared = description["components"]["parameters"]
    routes = {}
    for path, item in description["paths"].items():
        for method in item.keys() & {"get", "post", "put", "patch", "delete"}:
            operation = item[method]
            servers = operation.get("servers") or item.get("servers") or description["servers"]
            listed = item.get("parameters", []) + operation.get("parameters", [])
            parameters = [shared[os.path.basename(p["$ref"])] if "$ref" in p else p for p in listed]
            query = {each["name"] for each in parameters if each["in"] == "query"}
            routes |= {(method.upper(), base["url"].rstrip("/") + path): query for base in servers}
    return routes


def test_every_route_and_query_parameter_is_described_and_the_reverse(server):
    table = routes_in_the_table()
    del table[DASHBOARD]
    assert routes_in(server.get("/openapi.json")) == table
