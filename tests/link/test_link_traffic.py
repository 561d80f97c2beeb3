"""What the server and the simulator really send fits the schema."""

import json
import re
import subprocess

import jsonschema
from flawed_plant import FlawedPlant
from link_support import SCHEMA, Controller, validate
from server_process import BIN, ROOT

PAGE = (ROOT / "docs" / "protocol.md").read_text()


def test_the_servers_messages_fit(server):
    with FlawedPlant(clock="lockstep") as plant:
        server.register("rig", plant.endpoint)
        run = server.run({"plant": "rig", "duration": 0.1, "controller": {"type": "none"}})
    assert run["state"] == "finished"
    for message in plant.heard:
        validate(message, "controller")
    assert {message["type"] for message in plant.heard} == {"describe", "start", "command", "stop"}


def test_the_simulators_messages_fit_with_every_addition(ipc_folder):
    endpoint = f"ipc://{ipc_folder}/sim"
    command = [BIN / "iadp-plant-sim", "--model", "pendulum", "--bind", endpoint]
    with subprocess.Popen(command) as sim, Controller(endpoint) as controller:
        try:
            assert {"model", "options"} <= controller.synchronise().keys()
            controller.send("describe", options={"no such option": 1})
            assert "run" not in controller.expect("fault")
            controller.start(clock="lockstep", terms=True)
            controller.command(-0.0)
            assert {"dx", "terms"} <= controller.expect("sample").keys()
            controller.stop()
        finally:
            sim.terminate()


def test_the_schema_takes_the_documented_messages_and_refuses_broken_ones():
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    validator = jsonschema.Draft202012Validator(SCHEMA)
    examples = [json.loads(text) for text in re.findall(r"```json\n(.*?)```", PAGE, re.S)]
    assert len({example["type"] for example in examples}) == 8
    for example in examples:
        validator.validate(example)
        for name in set(SCHEMA["$defs"][example["type"]]["required"]):
            assert not validator.is_valid({**example, name: None})
