"""Input of the wrong kind is refused with advice that leads to the right kind."""

import bz2
import gzip
import io
import lzma
import zipfile
import zlib

import pytest

REQUEST = b'{"frequency":440}'


def zipped(data):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as writer:
        writer.writestr("request.json", data)
    return archive.getvalue()


@pytest.mark.parametrize("route", ["/tone", "/partials"])
@pytest.mark.parametrize(
    "name, pack",
    [
        ("gzip", gzip.compress),
        ("zlib", zlib.compress),
        ("bzip2", bz2.compress),
        ("xz", lzma.compress),
        ("zip", zipped),
    ],
)
def test_a_compressed_body_is_named(server, route, name, pack):
    assert f"compressed ({name})" in server.post(route, pack(REQUEST)).problem()["detail"]


@pytest.mark.parametrize(
    "body, words",
    [
        (b"FORM\0\0\1\0AIFFCOMM", "recording (AIFF); isine analyze"),
        (b"\0\0\0\x1cftypM4A ", "recording (MP4)"),
        (b"ID3\4\0", "recording (MP3)"),
        (b"MThd\0\0\0\6", "MIDI"),
        (b"{\\rtf1\\ansi 2\\par}", "plain text"),
    ],
)
def test_other_kinds_of_file_are_named(server, body, words):
    assert words in server.post("/partials", body).problem()["detail"]


CONF = "; Tones\n[general]\ncountry=xx\n\n[xx]\nringcadence = 1000,4000\nbusy = 425/500,0/500\n"


@pytest.mark.parametrize(
    "text",
    [CONF, CONF.replace("\n", ""), "[xx]\r\nbusy=425/500,0/500\r\n", "busy = 425/500,0/500"],
)
def test_a_whole_indications_conf(server, text):
    for reply in server.post("/sequence", text), server.get("/sequence", indication=text):
        assert "give one tone list from it as indication" in reply.problem()["detail"]


@pytest.mark.parametrize(
    "escape", [r"\u00zz", r"\u12 4", r"\u0000", r"\ud83d", r"\udc00", r"\x", r"\U"]
)
def test_a_bad_escape_is_named(server, escape):
    detail = server.post("/sequence", '{"dtmf":"12%s34"}' % escape).problem()["detail"]
    assert f"column 12: {escape} " in detail


def test_good_escapes_are_read(server):
    body = r'{"dtmf":"\u0031\t\u2011\u002A"}'
    assert server.post("/sequence", body).audio() == server.get("/sequence?dtmf=1*").audio()
    pair = server.post("/sequence", r'{"dtmf":"\ud83d\udcde"}').problem()["detail"]
    assert '"\U0001f4de" is not a key' in pair
