"""Other ways to write a value give the same audio, and the ambiguous ones are refused."""

import re

import pytest

from support.program import isine

TONE = "/tone?frequency=440&duration=0.01&"


def notices(reply):
    return "\n".join(reply.headers.get_all("Isine-Notice", []))


@pytest.mark.parametrize(
    "typed, meant",
    [
        ("amplitude=50%", "amplitude=0.5"),
        ("amplitude=1.2%25", "amplitude=0.012"),
        ("channels=Stereo&channel=left", "channels=2&channel=1"),
        ("channels=5.1&channel=R", "channels=6&channel=2"),
        ("channels=mono", ""),
        ("encoding=24-bit", "encoding=s24"),
        ("encoding=16+bit", "encoding=s16"),
        ("encoding=pcm_s16le", "encoding=s16"),
        ("encoding=Float32", "encoding=f32"),
        ("encoding=mu-law", "encoding=ulaw"),
        ("encoding=%C2%B5law", "encoding=ulaw"),
        ("format=pcm", "format=raw"),
        ("end_frequency=H4&sweep=exponential", "end_frequency=B4&sweep=log"),
        ("_=1700000000", ""),
        ("frequency[]=480", "frequency=480"),
        ("frequency%5B1%5D=480&frequency[2]=620", "frequency=480&frequency=620"),
        ("frequency=480+620", "frequency=480&frequency=620"),
        ("frequency=C4,E4,+620", "frequency=C4&frequency=E4&frequency=620"),
        ("frequency=261.63,329.6,392", "frequency=261.63&frequency=329.6&frequency=392"),
        ("frequency=480&amplitude=0.125,0.3", "frequency=480&amplitude=0.125&amplitude=0.3"),
        ("frequency=261.626,329.628", "frequency=261.626&frequency=329.628"),
        ("frequency=480Hz,620Hz", "frequency=480&frequency=620"),
        ("frequency=1%2B200", "frequency=1&frequency=200"),
        ("frequency=1+kHz+%2B+2e+3+C4", "frequency=1000&frequency=2000&frequency=C4"),
    ],
)
def test_a_spelling_gives_the_same_audio(server, typed, meant):
    reply = server.get(TONE + typed)
    assert reply.audio() == server.get(TONE + meant).audio()
    assert not notices(reply)


def test_spellings_in_json_and_forms(server):
    expected = server.get(TONE + "frequency=480&channels=2&encoding=s24").audio()
    fields = dict(frequency="440 + 480", duration="10 msec", channels="stereo", encoding=24)
    assert server.post("/tone", **fields).audio() == expected
    form = "frequency[]=440&frequency[]=480&duration=0:00.01&channels=2&encoding=24bit"
    assert server.post("/tone", form).audio() == expected


@pytest.mark.parametrize("name", ["encoding", "format", "channels"])
def test_every_spelling_in_the_help_means_what_it_says(server, name):
    text = " ".join(isine("tone", "--help").stdout.decode().split())
    listed = re.search(rf"--{name} .*?Also (.*?) -", text)[1]
    for group in listed.split("; "):
        others, meaning = group.split(" for ")
        expected = server.get("/tone", frequency=440, duration=0.01, **{name: meaning})
        for other in others.split(", "):
            reply = server.get("/tone", frequency=440, duration=0.01, **{name: other})
            assert reply.headers["Content-Type"] == expected.headers["Content-Type"]
            assert meaning == "opus" or reply.audio() == expected.audio()


@pytest.mark.parametrize(
    "query, words",
    [
        ("frequency=1+200", ["one number", "1200", "1 and 200"]),
        ("frequency=440+12%C2%A0500+Hz", ["one number", "12500"]),
        ("frequency=48+000", ["one number", "48000"]),
        ("frequency=440,480", ["comma; write 440.480 if"]),
        ("frequency=1.234,5", ["has a comma; repeat the key"]),
        ("frequency=12,261.63", ["12261.63 if it marks thousands, or repeat the key"]),
        ("frequency=440&duration=1.5,2", ["cannot read"]),
        ("frequency=440%2B", ["cannot read"]),
        ("frequency=440+-3", ["out of range"]),
        ("frequency[1]=440", ["frequency[1]", "in that order"]),
        ("frequency=1+200.5", ["1200.5", "1 and 200.5"]),
        ("frequency=440&encoding=32bit", ["s32 or f32"]),
        ("frequency=440&encoding=G711", ["ulaw or alaw"]),
        ("frequency=440&channels=-5.1", ["whole number"]),
        ("frequency=440&channels=surround", ["stereo for 2"]),
        ("frequency=440&sample_rate=44.1", ["44.1k"]),
        ("frequency=440&sample_rate=48", ["48k"]),
        ("frequency=440&amplitude=50", ["50%"]),
        ("frequency=440&amplitude=-12", ["-12dB"]),
        ("frequency=440%0Aduration=2", ['"duration=2"', "&"]),
        ("frequency=440?duration=2", ['"duration=2"', "&"]),
        ("frequency=440&duration=2%0D%0A3", ['another line, "3"']),
        ("frequency=440&format=wav%0Alength=2", ['another line, "length=2"']),
    ],
)
def test_what_is_refused_says_what_to_write(server, query, words):
    detail = server.get(f"/tone?{query}").problem()["detail"]
    assert all(word in detail for word in words), detail


def test_fields_on_lines_of_their_own(server):
    for route, body in ("/tone", "frequency=440\nduration=2\n"), ("/sequence", "dtmf=1\r\non=1"):
        assert "put & between fields" in server.post(route, body).problem()["detail"]


@pytest.mark.parametrize("keys, seconds", [("ww1234#", 1), ("W1234#", 1), ("w,1234#", 2.5)])
def test_pauses_in_dtmf(server, keys, seconds):
    plain, paused = (
        server.get("/sequence", dtmf=dtmf, format="raw", sample_rate=8000).audio()
        for dtmf in ("1234#", keys)
    )
    assert paused == bytes(int(seconds * 8000) * 2) + plain


@pytest.mark.parametrize(
    "words", ["-f 440 -d 2 -a -6dB -r 8000 -c 2 -e u8", "-fA4 -d=2 -a-6dB -r8k -c stereo -e=u8"]
)
def test_short_flags(words):
    spelt_out = "--frequency 440 --duration 2 --amplitude -6dB --sample-rate 8000 --channels 2"
    expected = isine("tone", *spelt_out.split(), "--encoding", "u8").stdout
    assert isine("tone", *words.split()).stdout == expected


@pytest.mark.parametrize(
    "words, advice",
    [("-f -d 2", "-f needs a value"), ("-frequency 440", "mean --frequency?"), ("-q", "--help")],
)
def test_bad_short_flags(words, advice):
    done = isine("tone", *words.split(), check=False)
    assert done.returncode == 2 and advice in done.stderr.decode()
