"""A short compressed reply has a length and ranges, which speakers and small players rely on."""

import pytest

from support.program import isine

SHORT = [
    "mp3?frequency=440&duration=0.01",
    "mp3?frequency=440&duration=20&sample_rate=8000&bitrate=64k",
    "flac?waveform=white&amplitude=0.8&duration=10",  # which does not compress: 0.96 MB
    "flac?waveform=white&duration=100&decay=3",  # 9.6 MB of samples, but mostly silence
    "opus?frequency=440&duration=2",
]
LONG = ["mp3?frequency=440&duration=50", "opus?frequency=440&duration=200"]
LONG += ["opus?frequency=0&duration=1h"]  # which is small, but would be long in coming
LONG += ["flac?waveform=white&amplitude=0.8&duration=11.5"]


@pytest.mark.parametrize("target", SHORT)
def test_get_and_head_give_the_length(server, target):
    reply, head = (server.request(method, f"/tone.{target}") for method in ("GET", "HEAD"))
    assert reply.headers["Content-Length"] == str(len(reply.audio()))
    for name in "Content-Length", "Accept-Ranges", "ETag", "Content-Type":
        assert head.headers[name] == reply.headers[name]
    assert reply.headers["Accept-Ranges"] == ("none" if "opus" in target else "bytes")


@pytest.mark.parametrize("format, seconds", [("mp3", 1), ("flac", 8)])
def test_ranges_are_parts_of_the_commands_file(server, format, seconds):
    whole = isine("tone", "-w", "white", "-d", seconds, "--format", format).stdout
    target, size = f"/tone.{format}?waveform=white&duration={seconds}", len(whole)
    for asked, first, end in ("0-1", 0, 2), ("21-", 21, size), ("-128", size - 128, size):
        reply = server.get(target, {"Range": f"bytes={asked}"})
        assert (reply.status, reply.body) == (206, whole[first:end])
        assert reply.headers["Content-Range"] == f"bytes {first}-{end - 1}/{size}"
    assert server.get(target, {"Range": f"bytes={size}-"}).problem(416)
    assert (
        server.get(target, {"Range": "bytes=5-", "If-Range": reply.headers["ETag"]}).audio()
        == whole
    )


def test_opus_has_no_ranges_since_it_never_repeats(server):
    assert server.get("/tone.opus?frequency=440", {"Range": "bytes=9-"}).audio()[:4] == b"OggS"


@pytest.mark.parametrize("target", LONG)
def test_a_long_reply_has_neither(server, target):
    reply = server.request("HEAD", f"/tone.{target}", headers={"Range": "bytes=0-1"})
    assert (reply.status, reply.headers["Accept-Ranges"]) == (200, "none")
    assert "Content-Length" not in reply.headers


def test_a_reply_just_too_long_is_streamed_whole_and_counted(server):
    before = server.metric("isine_samples_rendered_total")
    reply = server.get(f"/tone.{LONG[-1]}")
    assert server.metric("isine_samples_rendered_total") - before == 11.5 * 48000
    assert reply.headers["Transfer-Encoding"] == "chunked"
    assert reply.audio() == isine(*"tone -w white -a 0.8 -d 11.5 --format flac".split()).stdout
