"""Multipart forms, as the libraries of real clients write them."""

import sys

import pytest

from support import track_files
from support.program import run

NAME = 'é "a"; name=b.sdif'

# Each takes the address, the file and the name to give it, and writes the reply's body.
REQUESTS = """
import requests, sys
url, path, name = sys.argv[1:]
session = requests.Session()
session.trust_env = False
reply = session.post(url, data={"speed": 2}, files={"upload": (name, open(path, "rb"))})
sys.stdout.buffer.write(reply.content)
"""
FETCH = """
const [url, path, name] = process.argv.slice(1);
const body = new FormData();
body.append("upload", new Blob([fs.readFileSync(path)]), name);
body.append("speed", "2");
fetch(url, { method: "POST", body })
  .then((reply) => reply.arrayBuffer())
  .then((audio) => process.stdout.write(Buffer.from(audio)));
"""


@pytest.fixture
def file(tmp_path):
    (tmp_path / NAME).write_bytes(track_files.SDIF_1TRC)
    return tmp_path / NAME


@pytest.fixture(scope="module")
def expected(server):
    return server.post("/partials?speed=2", track_files.SDIF_1TRC).audio()


@pytest.mark.parametrize(
    "client", [(sys.executable, "-c", REQUESTS), ("node", "-e", FETCH)], ids=["requests", "fetch"]
)
def test_libraries(server, file, expected, client):
    assert run(*client, f"{server.url}/partials", file, NAME).stdout == expected


@pytest.mark.parametrize(
    "options, flags",
    [
        ("", []),
        ("", ["--form-escape"]),
        ("", ["-H", "Transfer-Encoding: chunked"]),
        ("", ["-H", "Content-Type: multipart/form-data; charset=UTF-8"]),
        (";type=application/octet-stream;encoder=binary", []),
        (";encoder=base64", []),
        (";encoder=quoted-printable", []),
        (",/dev/null", []),  # two files for a field, which nest
    ],
)
def test_curl(server, file, expected, options, flags):
    quoted = str(file).replace('"', r"\"")
    form = ["-F", "speed=2", "-F", f'upload=@"{quoted}"{options}']
    sent = run("curl", "-sS", "--noproxy", "*", *flags, *form, f"{server.url}/partials")
    assert sent.stdout == expected
