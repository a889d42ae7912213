"""A client that a generator from npm writes from /openapi.json, and which sends every default."""

import base64
import json

from support.program import run

PACKAGES = ["openapi-typescript-codegen@0.29.0", "typescript@5.4.5"]

# The client reads any body as text, so the bytes are taken from fetch itself.
CALLER = """
const { OpenAPI, DefaultService } = require("./client");
const [base, calls] = process.argv.slice(2);
const realFetch = fetch;
globalThis.fetch = async (...words) => {
  const response = await realFetch(...words);
  console.log(Buffer.from(await response.clone().arrayBuffer()).toString("base64"));
  return response;
};
OpenAPI.BASE = base;
(async () => {
  for (const [name, fields] of JSON.parse(calls)) await DefaultService[name](fields);
})();
"""

SWEEP = {"frequency": 20, "end_frequency": 9000, "sweep": "log", "format": "flac", "duration": 0.3}
PARTIALS = {"tracks": [{"points": [[0, 440, 0.5], [1, 550, 0.5]]}], "speed": 4, "gain": 0.5}


def test_a_generated_client_gets_what_it_asks_for(server, tmp_path):
    def here(*words):
        return run(*words, cwd=tmp_path, timeout=300).stdout

    (tmp_path / "openapi.json").write_bytes(server.get("/openapi.json").body)
    (tmp_path / "caller.js").write_text(CALLER)
    here("npm", "install", "--prefix=.", "--ignore-scripts", "--no-audit", "--no-fund", *PACKAGES)
    here("node_modules/.bin/openapi", "-i", "openapi.json", "-o", "client", "--useOptions")
    here("node_modules/.bin/tsc", "--target", "es2020", "--module", "commonjs", "client/index.ts")

    calls = [
        ("postTone", {"requestBody": SWEEP}, server.post("/tone", **SWEEP)),
        ("postPartials", {"requestBody": PARTIALS}, server.post("/partials", **PARTIALS)),
        ("getTone", {"frequency": "A4"}, server.get("/tone?frequency=440")),
        ("getSequence", {"indication": "425/99"}, server.get("/sequence?indication=425/99")),
        ("getAccuracy", {}, server.get("/accuracy")),
    ]
    printed = here("node", "caller.js", server.url, json.dumps([call[:2] for call in calls]))
    bodies = [base64.b64decode(line) for line in printed.splitlines()]
    assert bodies == [reply.audio() for *_, reply in calls]
