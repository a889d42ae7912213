"""A client that sends every default, as generated ones do, gets what it would have without."""

import re

import pytest

from support.program import isine

STEP = {"frequency": 440, "duration": 0.01}
FRAME = {"duration": 0.01, "f0": 120, "harmonics": [0.5]}

# For files that the command reads by name, which a route cannot.
FLAGS_ONLY = {"frame"}


def defaults(command, heading="Usage"):
    """The defaults that the help states, under the heading that starts with these words."""
    text = isine(command, "--help").stdout.decode().split(heading)[1].split("\nEach of")[0]
    rows = re.findall(r"^  (?:-\w, )?(?:--)?([\w-]+) .*\n +\(.*default (.*)\)$", text, re.M)
    assert rows
    return {name.replace("-", "_"): value for name, value in rows if name not in FLAGS_ONLY}


@pytest.mark.parametrize(
    "route, fields",
    [
        ("tone", dict(frequency=440)),
        ("tone", dict(frequency=[440, 550])),
        ("tone", dict(frequency=440, end_frequency=880)),
        ("sequence", dict(dtmf="12")),
        ("sequence", dict(indication="425/100,0/100")),
        ("sequence", dict(steps=[STEP, STEP])),
        ("partials", dict(tracks=[{"points": [[0, 440, 2, 0], [0.01, 440, 2, 0]]}])),
        ("voice", dict(frames=[FRAME])),
    ],
)
def test_the_defaults_of_a_route_change_nothing(server, route, fields):
    plain, full = (server.post(f"/{route}", **each) for each in (fields, defaults(route) | fields))
    assert full.audio() == plain.audio()
    assert full.headers["Isine-Notice"] == plain.headers["Isine-Notice"]


@pytest.mark.parametrize(
    "route, name, item", [("sequence", "steps", STEP), ("voice", "frames", FRAME)]
)
def test_the_defaults_of_an_item_change_nothing(server, route, name, item):
    full = defaults(route, f"Each of the {name}") | item
    expected = server.post(f"/{route}", **{name: [item, item]}).audio()
    assert server.post(f"/{route}", **{name: [full, full]}).audio() == expected


def test_the_defaults_of_accuracy_change_nothing(server):
    assert server.get("/accuracy", **defaults("accuracy")).json() == server.get("/accuracy").json()


def test_a_default_counts_however_it_is_written(server):
    assert server.get("/sequence?indication=425&on=0.1&off=100+msec").status == 200
    assert server.get("/sequence?indication=425&on=0.2").problem()["field"] == "on"
