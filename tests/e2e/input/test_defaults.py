"""Sending every default of /openapi.json changes nothing, as generated clients take for granted."""

import json

import pytest

FRAME = {"duration": 0.05, "f0": 120}
REQUESTS = [
    ("/tone", {"frequency": 440}),
    ("/tone", {"frequency": 20, "end_frequency": 900, "sweep": "log", "format": "flac"}),
    ("/tone", {"waveform": "pink"}),
    ("/tone", {"frequency": [440, 550], "am_frequency": 5, "fade_in": 0.1}),
    ("/sequence", {"steps": [{"duration": 0.1}], "waveform": "white"}),
    ("/sequence", {"rtttl": "a:b=400:c,d"}),
    ("/sequence", {"tgml": "%(50,50,440)"}),
    ("/sequence", {"dtmf": "12"}),
    ("/sequence", {"indication": "425/100,0/100"}),
    ("/sequence", {"indication": "425/100,0/100", "duration": 0.5}),
    ("/sequence", {"steps": [{"frequency": 440}, {"frequency": 0}], "amplitude": 0.2}),
    ("/partials", {"tracks": [{"points": [[0, 440, 2], [0.1, 440, 2]]}]}),
    ("/voice", {"frames": [FRAME | {"formants": [[700, 90]]}, FRAME | {"harmonics": [1]}]}),
    ("/voice", {"frames": [FRAME | {"cepstrum": [5, 1, 0.5]}]}),
    ("/accuracy", {}),
    ("/accuracy", {"method": "linear"}),
]


def with_defaults(schema, value):
    if isinstance(value, list) and "items" in schema:
        return [with_defaults(schema["items"], item) for item in value]
    if not isinstance(value, dict):
        return value
    members = schema["properties"]
    defaults = {name: each["default"] for name, each in members.items() if "default" in each}
    return defaults | {name: with_defaults(members[name], each) for name, each in value.items()}


def as_text(fields):
    return {name: json.dumps(each).strip('"') for name, each in fields.items()}


def query_with_defaults(operation, fields):
    schemas = {each["name"]: each.get("schema", {}) for each in operation["parameters"]}
    return as_text(with_defaults({"properties": schemas}, fields))


def outcome(reply):
    return reply.audio(), reply.headers["Isine-Notice"]


@pytest.mark.parametrize("route, fields", REQUESTS, ids=lambda value: str(value)[:40])
def test_every_default_may_be_sent(server, route, fields):
    operations = server.get("/openapi.json").json()["paths"][route]
    if "get" in operations:
        plain = server.get(route, **as_text(fields))
        filled = query_with_defaults(operations["get"], fields)
        assert len(filled) > len(fields)
        assert outcome(server.get(route, **filled)) == outcome(plain)
    if "post" in operations:
        assert query_with_defaults(operations["post"], {}) == {}
        schema = operations["post"]["requestBody"]["content"]["application/json"]["schema"]
        filled = with_defaults(schema, fields)
        assert len(filled) > len(fields)
        assert outcome(server.post(route, **filled)) == outcome(server.post(route, **fields))


def test_a_default_counts_however_it_is_written(server):
    assert server.get("/sequence?indication=425&on=0.1&off=100+msec").status == 200
    assert server.get("/sequence?indication=425&on=0.2").problem()["field"] == "on"
