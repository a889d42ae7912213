"""Forms, as curl -F and browsers send them."""

import json
import random

import pytest

from support import track_files
from support.program import Server, read_reply, run

TYPE = {"Content-Type": "multipart/form-data; boundary=edge"}
TRACKS = [{"points": [[0, 440, 0.5], [0.1, 550, 0.5]]}]


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


def form(*parts):
    """Each part is a name and its content. A name that starts with @ is that of a file."""
    body = b""
    for name, content in parts:
        file_name = '; filename="a"' * name.startswith("@")
        head = f'--edge\r\nContent-Disposition: form-data; name="{name.lstrip("@")}"{file_name}'
        body += head.encode() + b"\r\n\r\n" + as_bytes(content) + b"\r\n"
    return body + b"--edge--\r\n"


@pytest.mark.parametrize("name", ["file", "upload", "tracks"])
@pytest.mark.parametrize(
    "content",
    [
        track_files.SDIF_1TRC,
        track_files.SWI,
        json.dumps({"tracks": TRACKS}).ljust(100_000).encode("utf-16"),
    ],
    ids=["sdif", "swi", "json"],
)
def test_curl_sends_a_file_and_fields(server, tmp_path, name, content):
    (tmp_path / "file").write_bytes(as_bytes(content))
    flags = ["-sSf", "--noproxy", "*", "-F", "speed=2", "-F", f"{name}=@{tmp_path}/file"]
    sent = run("curl", *flags, f"{server.url}/partials").stdout
    assert sent == server.post("/partials?speed=2", content).audio()


@pytest.mark.parametrize(
    "target, parts, fields",
    [
        ("/tone", [("frequency", "440"), ("frequency", "550")], {"frequency": [440, 550]}),
        (
            "/tone?frequency=9",
            [("frequency", "440"), ("dither", "")],
            {"frequency": 9, "dither": 1},
        ),
        ("/tone?frequency=9", [("frequency[]", "440"), ("frequency[]", "550")], {"frequency": 9}),
        ("/tone?frequency[0]=9", [("frequency", "440")], {"frequency": 9}),
        ("/tone", [("@file", ""), ("frequency", "440")], {"frequency": 440}),
        ("/tone", [("file", '{"frequency":9}'), ("phase", "5")], {"frequency": 9, "phase": 5}),
        ("/sequence", [("@dtmf", "\ufeff12\r\n")], {"dtmf": "12"}),
        ("/partials", [("@tracks", json.dumps(TRACKS))], {"tracks": TRACKS}),
    ],
)
def test_parts_are_fields(server, target, parts, fields):
    expected = server.post(target.split("?")[0], **fields).audio()
    assert server.post(target, form(*parts), TYPE).audio() == expected


@pytest.mark.parametrize(
    "body, headers, cause",
    [
        (form(("freq", "440")), TYPE, "did you mean frequency"),
        (form(("@a", "{}"), ("@b", "{}")), TYPE, "b: the form holds a second file"),
        (form(*[("phase", "1")] * 257), TYPE, "256 parts"),
        (form(("frequency", "440"), ("duration", "25"))[:-13], TYPE, "does not end"),
        (form(("frequency", "440")).replace(b"edge", b"other"), TYPE, "boundary"),
        (form(("frequency", "440")), {"Content-Type": "multipart/form-data"}, "no boundary"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_forms(server, body, headers, cause):
    assert cause in server.post("/tone", body, headers).problem()["detail"]


def test_a_form_may_have_all_256_parts(server):
    fields = dict(frequency=[440] * 64, amplitude=[0.01] * 64, phase=[0] * 64, channel=[1] * 64)
    parts = [(name, str(value)) for name, values in fields.items() for value in values]
    assert (
        server.post("/tone", form(*parts), TYPE).audio() == server.post("/tone", **fields).audio()
    )


def test_json_that_is_called_a_form_is_still_json(server):
    assert server.post("/tone", '{"frequency": 440}', TYPE).audio()


def chunked(server, pieces):
    head = "POST /tone HTTP/1.1\r\nHost: t\r\nTransfer-Encoding: chunked\r\nContent-Type: "
    chunks = b"".join(b"%x\r\n%s\r\n" % (len(piece), piece) for piece in [*pieces, b""])
    with server.connect(f"{head}{TYPE['Content-Type']}\r\n\r\n".encode() + chunks) as connection:
        return read_reply(connection)


def test_a_form_may_arrive_a_byte_at_a_time(server):
    body = form(("frequency", "440"), ("frequency", "550.5"), ("duration", "0.125"))
    expected = server.post("/tone", frequency=[440, 550.5], duration=0.125).audio()
    assert chunked(server, [bytes([byte]) for byte in body]).audio() == expected


def test_the_limit_counts_the_whole_form():
    with Server("--max-body", "1000") as server:
        body = form(*[("frequency", "440")] * 20)
        assert "--max-body" in chunked(server, [body[:600], body[600:]]).problem(413)["detail"]


def test_damaged_forms_are_played_or_refused(server):
    choose = random.Random(5)
    whole = form(("duration", "1ms"), ("@file", '{"frequency": 440}'), ("phase", ""))
    for _ in range(300):
        start = choose.randrange(len(whole))
        source = choose.randrange(len(whole))
        splice = whole[source : source + choose.randrange(60)]
        body = whole[:start] + splice + whole[start + choose.randrange(30) :]
        assert server.post("/tone?duration=1ms", body, TYPE).status in (200, 400)
