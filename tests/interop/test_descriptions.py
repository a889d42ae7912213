"""Validators read /openapi.json and /metrics."""

import json

import jsonschema
import pytest

from support.program import run, unpacked

VALIDATE = """
use JSON::Validator::Schema::OpenAPIv3;
my @errors = @{JSON::Validator::Schema::OpenAPIv3->new($ARGV[0])->errors};
print "$_\\n" for @errors;
exit(@errors > 0);
"""


def is_valid_openapi(document, folder):
    (folder / "openapi.json").write_text(json.dumps(document))
    done = run("perl", "-e", VALIDATE, folder / "openapi.json", check=False)
    print(done.stdout.decode(), done.stderr.decode())
    return done.returncode == 0


def test_the_openapi_document_is_valid(server, tmp_path):
    document = server.get("/openapi.json").json()
    assert is_valid_openapi(document, tmp_path)
    document["paths"]["/tone"]["get"]["parameters"][0]["in"] = "nowhere"
    assert not is_valid_openapi(document, tmp_path)


@pytest.mark.parametrize(
    "route, body",
    [
        ("/tone", {"frequency": ["A4", 550], "amplitude": "-6dB", "dither": True}),
        ("/tone", {"frequency": -1}),
        ("/tone", {"frequency": 440, "duration": 0}),
        ("/tone?end_frequency=440", {"frequency": 0}),
        ("/tone", {"frequency": 440, "format": "aiff"}),
        ("/sequence", {"steps": [{"frequency": 0, "duration": 0.1}], "repeat": 2}),
        ("/sequence?waveform=pink", {"steps": [{"duration": 0.1}]}),
        ("/voice", {"frames": [{"f0": 120, "formants": [[700, 90]]}]}),
        ("/partials", {"tracks": [{"points": [[0, 440, 1], [1, 440, 1, 90]]}], "gain": "auto"}),
        ("/voice", {"frames": [{"duration": 0.1, "f0": 120, "formants": [[700, 90]]}]}),
        ("/voice", {"frames": [{"duration": 0.1, "f0": 120, "harmonics": [0.1], "x": 1}]}),
    ],
)
def test_the_schemas_and_the_service_agree(server, route, body):
    """A schema must pass any body that some query makes good."""
    operation = server.get("/openapi.json").json()["paths"][route.split("?")[0]]["post"]
    schema = operation["requestBody"]["content"]["application/json"]["schema"]
    assert jsonschema.Draft4Validator(schema).is_valid(body) == (
        server.post(route, **body).status == 200
    )


def test_promtool_accepts_the_metrics(server):
    server.get("/tone?frequency=440")
    done = run(
        unpacked("prometheus", "usr/bin/promtool"),
        "check",
        "metrics",
        input=server.get("/metrics").body,
    )
    assert done.stdout + done.stderr == b""
