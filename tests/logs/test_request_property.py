"""Run requests with values changed at random are refused with a cause, or plan to a fixed point.

tests/fuzz/fuzz_run_spec.c changes bytes, which mostly breaks the JSON. These changes keep it whole,
and start from filled specs, so they reach every setting's own checks.
"""

import copy
import json
import random

from server_process import ROOT

ODD_VALUES = [None, True, "", "lqr", "realtime", [], {}, [[1]], [1, None], 1e308, 5e-324, 2**53]
NUMBERS = [0, 1, -1, 2, 0.5, 1e-3, 100]


def places(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], (dict, list)):
            yield from places(value[key])


def mutate(request, chance):
    parent, key = chance.choice(list(places(request)))
    kind = chance.random()
    if kind < 0.25:
        del parent[key]
    else:
        parent[key] = copy.deepcopy(chance.choice(NUMBERS if kind < 0.7 else ODD_VALUES))


def test_a_changed_request_is_refused_or_fills_to_a_fixed_point(server):
    def preview(request):
        return server.request("POST", "/runs/preview", json.dumps(request))

    seeds = sorted((ROOT / "tests/fuzz/seeds/run_spec").iterdir())
    filled = [preview(json.loads(seed.read_text())).json["spec"] for seed in seeds]
    server.schema = None  # it would take most of the time
    chance, accepted = random.Random(1), 0
    for _ in range(600):
        request = copy.deepcopy(chance.choice(filled))
        for _ in range(chance.randint(1, 2)):
            mutate(request, chance)
        reply = preview(request)
        if reply.status == 200:
            accepted += 1
            assert preview(reply.json["spec"]).json == reply.json, request
        else:
            assert reply.status == 422 and reply.json["field"] in reply.json["detail"], request
    assert 100 < accepted < 500
