"""The ways that people really type, and what they are told when it is wrong."""

import json

import pytest

from support.program import run

CLEAN = '{\n  "frequency": 1000,\n  "duration": 0.25\n}\n'


@pytest.fixture(scope="module")
def expected(server):
    return server.post("/tone", CLEAN).audio()


@pytest.mark.parametrize(
    "words",
    [
        ["-d", '{"frequency":1000,"duration":0.25}'],
        ["-d", "frequency=1000", "-d", "duration=0.25"],
        ["-d", '{"frequency":1000,"duration":0.25}', "-H", "Content-Type:"],
        ["-d", '{"frequency":1000,"duration":0.25}', "-H", "Transfer-Encoding: chunked"],
        ["-G", "-d", "frequency=1e+3", "-d", "duration=250ms", "--http1.0"],
    ],
)
def test_curl(server, expected, words):
    assert run("curl", "-sS", "--noproxy", "*", *words, f"{server.url}/tone").stdout == expected


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("coding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le"])
def test_files_as_windows_saves_them(server, expected, coding, mark):
    saved = (mark + CLEAN.replace("\n", "\r\n")).encode(coding)
    assert server.post("/tone", saved).audio() == expected


@pytest.mark.parametrize(
    "target, body",
    [
        ("/tone", '{"frequency":" 1 KHZ ","duration":"0.25","phase":null,"encoding":" S16"}'),
        ("/tone", '{" Frequency":[1000],"DURATION":0.25,"dither":false}'),
        ("/tone", "frequency=1000&&duration=0.25\r\n"),
        ("/tone?frequency=1000", '{"frequency":[440,550],"duration":0.25}'),
        ("/tone?frequency=%5B1000%5D&duration=.25", ""),
    ],
)
def test_other_spellings(server, expected, target, body):
    assert server.post(target, body).audio() == expected


def assert_refused(reply, field, words):
    problem = reply.problem()
    assert problem.get("field") == field
    assert all(word in problem["detail"] for word in [field or "", *words]), problem["detail"]


@pytest.mark.parametrize(
    "query, field, words",
    [
        ("", "frequency", ["required"]),
        ("frequency=28500&sample_rate=44100", "frequency", ["22050 Hz", "57000", "96000"]),
        ("frequency=24000", "frequency", ["half the sample rate"]),
        ("frequency=440&frequency=30k", "frequency[1]", ["24000 Hz"]),
        ("frequency=-1", "frequency", ["at least 0"]),
        ("frequency=440,5", "frequency", ["comma", "440.5", "repeat the key"]),
        ("frequency=1,000", "frequency", ["1000 if it marks thousands"]),
        ("frequency=C", "frequency", ["C%235"]),
        ("frequency", "frequency", ['cannot read ""']),
        ("frequency=44%000", "frequency", ["%00"]),
        ("frequency=%FF%0A", "frequency", ["\\xFF"]),
        ("frequency=1&" * 65, "frequency", ["at most 64"]),
        ("freq=440", "freq", ["did you mean frequency?"]),
        ("frequency=440&sampleRate=8000", "sampleRate", ["did you mean sample_rate?"]),
        ("frequency=440&volume=1", "volume", ["did you mean amplitude?"]),
        ("frequency=440&durtion=1", "durtion", ["did you mean duration?"]),
        ("frequency=440&x%22y=1", 'x"y', ["frequency, amplitude"]),
        ("frequency=440&amplitude=32767", "amplitude", ["0 to 1", "dB"]),
        ("frequency=440&amplitude=50", "amplitude", ["0 to 1", "dB"]),
        ("frequency=440&amplitude=+6dB", "amplitude", ["0 to 1"]),
        ("frequency=440&duration=1e999", "duration", ["too large"]),
        ("frequency=440&duration=NaN", "duration", ["NaN"]),
        ("frequency=440&duration=-1", "duration", ["above 0"]),
        ("frequency=440&duration=0", "duration", ["above 0"]),
        ("frequency=440&duration=0.00001", "duration", ["shorter than one sample"]),
        ("frequency=440&duration=3601", "duration", ["3600", "--max-duration"]),
        ("frequency=440&duration=1&duration=2", "duration", ["twice"]),
        ("frequency=440&sample_rate=44.1", "sample_rate", ["whole number"]),
        ("frequency=440&sample_rate=999", "sample_rate", ["1000 to 384000"]),
        ("frequency=440&encoding=ulaws", "encoding", ["u8, s16", "Did you mean ulaw?"]),
        ("frequency=440&dither=maybe", "dither", ["true or false"]),
        ("frequency=440&channel=2", "channel", ["set channels to 2"]),
        ("frequency=440&fade=0.6", "fade", ["half the duration"]),
        ("frequency=440&end_frequency=24001", "end_frequency", ["half the sample rate"]),
        ("frequency=440&sweep=log", "end_frequency", ["needs"]),
        ("frequency=440&frequency=550&end_frequency=900", "end_frequency", ["chord"]),
        ("frequency=440&format=flac&encoding=f32", "encoding", ["u8, s16, s24"]),
        ("frequency=440&format=flac&sample_rate=65537", "sample_rate", ["65540"]),
        ("frequency=440&format=opus&sample_rate=44100", "sample_rate", ["8000, 12000", "48000"]),
        ("frequency=440&format=mp3&sample_rate=96000", "sample_rate", ["44100"]),
        ("frequency=440&format=mp3&channels=3", "channels", ["1 to 2"]),
    ],
)
def test_bad_query(server, query, field, words):
    assert_refused(server.get(f"/tone?{query}"), field, words)


@pytest.mark.parametrize(
    "body, field, words",
    [
        ("'{frequency:440}'", None, ["double quotes", "Windows", "/tone?frequency=440"]),
        ("{frequency:440}", None, ["double quotes"]),
        ('{"frequency":440', None, ["ends before"]),
        ('{"frequency":440} x', None, ["line 1, column 19"]),
        ('{\r\n"frequency":440,\r\n}', None, ["line 3", "comma before"]),
        ('{"frequency":0440}', None, ["start with 0"]),
        ('{"frequency\\u0000x":440}', None, ["u0000"]),
        ('{"frequency":440}\0{', None, ["NUL"]),
        ('{"frequency":440,"frequency":550}', "frequency", ["twice", "array"]),
        ('{"frequency":440,"duration":1e999}', "duration", ["too large"]),
        ('{"frequency":true}', "frequency", ["expected a number"]),
        ('{"frequency":[]}', "frequency", ["empty"]),
        ('{"frequency":[440,[1]]}', "frequency[1]", ["an array"]),
        ('{"frequency":440,"encoding":12}', "encoding", ["s16"]),
        ("[440]", None, ["object"]),
        ("request.json", None, ["needs @"]),
        ("RIFF\0\0", None, ["isine analyze"]),
        ("SDIF\0\0", None, ["partials"]),
        ("440", None, ["JSON object"]),
        ("--boundary\r\n", None, ["multipart"]),
        ("[" * 100000, None, ["--max-depth"]),
    ],
    ids=lambda value: str(value)[:30],
)
def test_bad_body(server, body, field, words):
    assert_refused(server.post("/tone", body), field, words)


STEP = {"frequency": 440}
TRACK = {"points": [[0, 440, 0.5], [1, 440, 0.5]]}
FRAME = {"duration": 0.1, "f0": 120, "harmonics": [0.5]}


@pytest.mark.parametrize(
    "route, fields, field, words",
    [
        ("sequence", {}, None, ["steps, dtmf, indication, rtttl and tgml"]),
        ("sequence", dict(steps=[STEP], dtmf="1"), "dtmf", ["only one"]),
        ("sequence", dict(steps=[]), "steps", ["empty"]),
        ("sequence", dict(steps=[STEP, 440]), "steps[1]", ["object"]),
        ("sequence", dict(steps=[STEP] * 3 + [{"frequency": 3e4}]), "steps[3].frequency", []),
        ("sequence", dict(steps=[STEP | {"repeat": 2}]), "steps[0].repeat", ["unknown"]),
        ("sequence", dict(steps=[STEP], on=1), "on", ["only with dtmf"]),
        ("sequence", dict(steps=[STEP], repeat=3601), "repeat", ["--max-duration"]),
        ("sequence", dict(dtmf="1", duration=1), "duration", ["only with indication"]),
        ("sequence", dict(dtmf="555-CALL"), "dtmf", ['"L" is not a key']),
        ("sequence", dict(dtmf="()"), "dtmf", ["no keys"]),
        ("sequence", dict(dtmf="1", sample_rate=2000), "dtmf", ["1209 Hz"]),
        ("sequence", dict(indication="425/100,42x/5"), "indication", ["element 2", "42x/5"]),
        ("sequence", dict(indication=""), "indication", ["element 1"]),
        # A few bytes that would make a score of a hundred megabytes.
        (
            "sequence",
            dict(indication="1+" * 40 + "1/0.05,0/0.05", duration=0.7, repeat=4),
            "repeat",
            ["20000"],
        ),
        ("sequence", dict(indication="1 000/500"), "indication", ["element 1"]),
        ("sequence", dict(indication="425 ; dial\n440"), "indication", ["another line"]),
        ("sequence", dict(indication="1/1," * 100001), "indication", ["100000 tones"]),
        ("sequence", dict(dtmf="1" * 60000, on="1ms", off=0), "dtmf", ["100000 tones"]),
        ("partials", {}, "tracks", ["required"]),
        ("partials", dict(tracks=[]), "tracks", ["nothing to play"]),
        ("partials", dict(tracks=[TRACK, {}]), "tracks[1].points", ["required"]),
        ("partials", dict(tracks=[{"points": [[0, 440]]}]), "tracks[0].points[0]", ["too few"]),
        ("partials", dict(tracks=[{"points": [[0, -1, 1]]}]), "tracks[0].points[0][1]", []),
        ("partials", dict(tracks=[{"points": TRACK["points"][::-1]}]), "tracks[0].points[1]", []),
        ("partials", dict(tracks=[{"points": [[1e9, 1, 1]]}]), "tracks", ["--max-duration"]),
        ("partials", dict(tracks=[TRACK], gain="loud"), "gain", ["auto", "decibels"]),
        ("partials", dict(tracks=[TRACK], speed=0), "speed", ["0.001"]),
        ("voice", dict(frames=[{"duration": 1, "f0": 99}]), "frames[0]", ["formants or harmonics"]),
        ("voice", dict(frames=[FRAME | {"f0": None}]), "frames[0].f0", ["pitch"]),
        (
            "voice",
            dict(frames=[FRAME | {"formants": [[1, 1]]}]),
            "frames[0].harmonics",
            ["not both"],
        ),
        ("voice", dict(frames=[FRAME | {"harmonics": [1, -1]}]), "frames[0].harmonics[1]", []),
        ("voice", dict(frames=[FRAME, FRAME | {"voicing": 2}]), "frames[1].voicing", ["0 to 1"]),
    ],
)
def test_bad_fields(server, route, fields, field, words):
    assert_refused(server.post(f"/{route}", json.dumps(fields)), field, words)
