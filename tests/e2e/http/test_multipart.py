"""Forms, by RFC 7578 and RFC 2046. Real clients send them in tests/interop."""

import base64
import json
import quopri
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


def one_part(headers, content):
    return b"--edge\r\n%s\r\n\r\n%s\r\n--edge--\r\n" % (headers.encode(), content)


PLAIN = form(("frequency", "440"), ("duration", "0.01"))
NAMED = "Content-Disposition: form-data; name=frequency"
ENCODED = NAMED + "\r\nContent-Transfer-Encoding: "
FILE = "Content-Disposition: form-data; name=a; filename=a"


@pytest.fixture(scope="module")
def tone(server):
    return server.get("/tone", frequency=440, duration=0.01).audio()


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
        ("/tone", [("_charset_", "UTF-8"), ("frequency", "9")], {"frequency": 9}),
        ("/tone", [("frequency", ""), ("frequency", "9")], {"frequency": 9}),
        ("/tone?frequency=9", [], {"frequency": 9}),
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
        (PLAIN, {"Content-Type": 'multipart/form-data; boundary=""'}, "no boundary"),
        (b"Preamble\r\n" + PLAIN.replace(b"edge", b"Edge"), TYPE, 'no line of it is "--edge"'),
        (PLAIN.replace(b"--edge--", b"--edge"), TYPE, 'not end with CR LF and "--edge--"'),
        (PLAIN.replace(b"\r\n\r\n", b"\r\n"), TYPE, "part 1 has no empty line"),
        (one_part(NAMED + "\r\n440", b"")[:-14] + b"\r\n--edge--", TYPE, "no empty line"),
        (PLAIN.replace(b'name="duration"', b'nom="duration"'), TYPE, "part 2 has no name"),
        (one_part(ENCODED + "uuencode", b"440"), TYPE, "frequency: we do not read Content-Tr"),
        (one_part(ENCODED + "base64", b"ND!Qw"), TYPE, "frequency: the part is not valid base64"),
        (one_part(ENCODED + "base64", b"NDQwM"), TYPE, "not valid base64"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_forms(server, body, headers, cause):
    assert cause in server.post("/tone", body, headers).problem()["detail"]


@pytest.mark.parametrize(
    "content_type, boundary",
    [
        ("multipart/form-data;boundary=edge ; charset=UTF-8", "edge"),
        ('Multipart/Form-Data; charset="; boundary=x"; BOUNDARY = edge;', "edge"),
        ("multipart/form-data, boundary=--=_a/b", "--=_a/b"),
        ("multipart/form-data; myboundary=y; boundary=x", "x"),
        (r'multipart/form-data; boundary="a; \"b\" (c)"; charset=utf-8', 'a; "b" (c)'),
    ],
)
def test_ways_to_name_the_boundary(server, tone, content_type, boundary):
    body = PLAIN.replace(b"edge", boundary.encode())
    assert server.post("/tone", body, {"Content-Type": content_type}).audio() == tone


@pytest.mark.parametrize(
    "body",
    [
        b"A preamble, with --edge\r\n--edges\r\n" + PLAIN,
        b"\xef\xbb\xbf  " + PLAIN,
        PLAIN + b"\r\n",
        PLAIN + b"An epilogue\r\n" + form(("phase", "90")),
        PLAIN[:-2],
        b"--edge\r\n--edge\r\n\r\n" + PLAIN,
        PLAIN.replace(b"edge\r", b"edge \t\r").replace(b"--\r", b"-- \r"),
        PLAIN.replace(b"\r", b""),
        PLAIN.replace(b"\r", b"").replace(b"\n--", b"\r\n--"),
        b"--edge\r\nContent-Disposition: form-data; name=a; filename=a\r\n\r\n" + PLAIN,
    ],
    ids=lambda body: "",
)
def test_ways_to_frame_the_parts(server, tone, body):
    assert server.post("/tone", body, TYPE).audio() == tone


@pytest.mark.parametrize(
    "headers, content",
    [
        ("Content-Type: text/plain; charset=utf-8\r\n" + NAMED, b"440"),
        ("Content-Type: text/plain; charset=UTF-16BE\r\n" + NAMED, "440".encode("utf-16-be")),
        (r'CONTENT-DISPOSITION:FORM-DATA;NAME="fre\quency"', b"440"),
        ("Content-Disposition: form-data;\r\n\tname=frequency \r\nContent-Length: 3", b"440"),
        (r'Content-Disposition: form-data; filename="\"; name=\"phase"; name=frequency', b"440"),
        ("Content-Disposition: form-data; filename*=utf-8''%C3%A9; name=a", b"frequency=440"),
        ('Content-Disposition: form-data; filename="C:\\a\\"', b"frequency=440"),
        (ENCODED + "8BIT", b"440"),
        (ENCODED + "Base64", b"NDQw\r\nLg==MA"),
        (ENCODED + "quoted-printable", b"4= \r\n4=30=2e="),
        (
            "Content-Disposition: form-data; name=a\r\nContent-Type: multipart/mixed; boundary=in",
            b"--in\r\nContent-Disposition: file; filename=a\r\n\r\nfrequency=440\r\n--in--",
        ),
    ],
)
def test_ways_to_head_a_part(server, tone, headers, content):
    assert server.post("/tone?duration=0.01", one_part(headers, content), TYPE).audio() == tone


@pytest.mark.parametrize(
    "encoding, encode",
    [
        ("binary", bytes),
        ("base64", base64.encodebytes),
        ("quoted-printable", lambda data: b"=0D".join(map(quopri.encodestring, data.split(b"\r")))),
    ],
)
def test_a_binary_file_may_hold_what_is_nearly_a_delimiter(server, encoding, encode):
    junk = b"\r\n--edg\r\n--edges\r\n--edge-\r\n--edge--x\n--edge\r\n--edge\0" + bytes(range(256))
    names = track_files.sdif_frame(b"1NVT", 0, [[byte] for byte in junk], "B")
    file = track_files.SDIF_1TRC + names
    body = one_part(f"{FILE}\r\nContent-Transfer-Encoding: {encoding}", encode(file))
    assert server.post("/partials", body, TYPE).audio() == server.post("/partials", file).audio()


def test_a_form_may_have_all_256_parts(server):
    fields = dict(frequency=[440] * 64, amplitude=[0.01] * 64, phase=[0] * 64, channel=[1] * 64)
    parts = [(name, str(value)) for name, values in fields.items() for value in values]
    assert (
        server.post("/tone", form(*parts), TYPE).audio() == server.post("/tone", **fields).audio()
    )


@pytest.mark.parametrize("headers", [TYPE, {"Content-Type": "multipart/form-data"}])
def test_json_that_is_called_a_form_is_still_json(server, tone, headers):
    assert server.post("/tone", '{"frequency": 440, "duration": 0.01}', headers).audio() == tone


def chunked(server, pieces):
    head = "POST /tone HTTP/1.1\r\nHost: t\r\nTransfer-Encoding: chunked\r\nContent-Type: "
    chunks = b"".join(b"%x\r\n%s\r\n" % (len(piece), piece) for piece in [*pieces, b""])
    with server.connect(f"{head}{TYPE['Content-Type']}\r\n\r\n".encode() + chunks) as connection:
        return read_reply(connection)


def test_a_form_may_arrive_a_byte_at_a_time(server):
    body = b"\r\n" + form(("frequency", "440"), ("frequency", "550.5"), ("duration", "0.125"))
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
