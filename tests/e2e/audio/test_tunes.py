"""RTTTL ring tones and FreeSWITCH's TGML scripts."""

import numpy as np
import pytest

from support.signals import raw, sample_at, snr

RATE = 16000


def play(server, **fields):
    fields = dict(format="raw", encoding="s32", sample_rate=RATE, fade=0) | fields
    return raw(server.post("/sequence", **fields).audio(), "s32")


def tones(*steps):
    """From (milliseconds, level, hertz...). The notes share the level, and their phase runs on."""
    pieces, turns, elapsed = [], [], 0
    for milliseconds, level, *chord in steps:
        start = sample_at(elapsed / 1000 + 1e-9, RATE)
        elapsed += milliseconds
        count = sample_at(elapsed / 1000 + 1e-9, RATE) - start
        turns = (turns + [0] * len(chord))[: len(chord)]
        piece = np.zeros(count)
        for note, hertz in enumerate(chord):
            phases = turns[note] + hertz * np.arange(count) / RATE
            piece += level / len(chord) * np.sin(2 * np.pi * phases)
            turns[note] += hertz * count / RATE
        pieces.append(piece)
    return np.concatenate(pieces)


def note(milliseconds, semitones_above_a4):
    return milliseconds, 0.5, 440 * 2 ** (semitones_above_a4 / 12)


def rest(milliseconds):
    return milliseconds, 0


TUNE = "Tune:d=8,o=5,b=120:a4,4c#,p,16h.,2g#.6,e4."
NOTES = [note(250, 0), note(500, 4), rest(250), note(187.5, 14), note(1500, 23), note(375, -5)]


@pytest.mark.parametrize(
    "text, steps",
    [
        (TUNE, NOTES),
        (" A: Tune : B = 120, O=5,D=8 :\r\nA4, 4 C#,P,\n1\n6B.,2G#6.,E.4,\n", NOTES),
        ("d=8,o=5,b=120:a4,4c_,p,16.h,2#g6.,.e4", NOTES),
        ("Tune:\n:d=8,o=5,b=120BPM:a4,#4c,p,.16h,2g.6_,e.4", NOTES),
        ("Tune:::b=120 bpm,d=8,o=5::a4,4c5#,p,16h.,2._g6,e4.", NOTES),
        ("::a", [note(60000 / 63, 24)]),
        (
            "x:b=60:a4,a4,32a4,32a4",
            [note(980, 0), rest(20)] * 2 + [note(109.375, 0), rest(15.625), note(125, 0)],
        ),
    ],
)
def test_a_ring_tone_has_its_pitches_and_times(server, text, steps):
    assert snr(play(server, rtttl=text), tones(*steps)) > 140


@pytest.mark.parametrize("repeat", [2, 3])
def test_equal_notes_are_parted_across_a_repeat(server, repeat):
    exact = tones(*[note(1000, 0), note(1000, 2), note(980, 0), rest(20)] * repeat)
    assert snr(play(server, rtttl="x:b=60,o=4:a,b,a", repeat=repeat), exact) > 140


def test_an_unknown_setting_is_skipped_with_a_notice(server):
    reply = server.get("/sequence", rtttl=TUNE.replace("o=5", "l=15,o=5"))
    assert reply.audio() == server.get("/sequence", rtttl=TUNE).audio()
    assert "setting l " in reply.headers["Isine-Notice"]


def test_settings_in_the_place_of_a_name_get_a_notice(server):
    reply = server.get("/sequence", rtttl="d=8,b=900::c")
    assert reply.audio() == server.get("/sequence", rtttl="::c").audio()
    assert "one colon" in reply.headers["Isine-Notice"]


def tone(milliseconds, *hertz, dbm0=-7):
    return milliseconds, 10 ** ((dbm0 - 3.14) / 20), *hertz


RING = [tone(40, 400, 450), rest(20), tone(40, 400, 450), rest(100)]
BEEP = [tone(30, 640), rest(70)]
SCRIPTS = [
    ("%(40,20,400,450);%(40,100,400,450)", {}, RING),
    ("tone_stream://%(40,20,400,450)%(40, 100, 400.0, 450, 0)\r\n", {}, RING),
    ("/%(40,20,400,450)/%(40,100,400,450);/", {}, RING),
    ("{}{ loops = 2 }tone_stream://%(30,70,640);loops=3", {}, BEEP * 6),
    ("{loops=-1}tone_stream://%(251,0,1004)", dict(duration=0.6), [tone(600, 1004)]),
    ("%(40,0,400,450)\n%(5,15,0)\n%(40,100,400,450);", {}, RING),
    (
        "1#(10,5);d=20;w=0;d",
        {},
        [tone(250, 697, 1209), rest(62.5), tone(10, 941, 1477), rest(5), tone(20, 941, 1633)],
    ),
    ("v=0;%(9,0,500);v=-63;%(9,0,700)", {}, [tone(9, 500, dbm0=0), tone(9, 700, dbm0=-63)]),
    ("%(9,0,500);v=-7;%(9,0,700)", dict(amplitude=1), [(9, 1, 500), tone(9, 700)]),
    (
        "v=-2;<=10;%(45,5,500)%(5,0,500)",
        {},
        [
            tone(10, 500, dbm0=-2),
            tone(10, 500, dbm0=-1),
            tone(25, 500, dbm0=0),
            rest(5),
            tone(5, 500, dbm0=-2),
        ],
    ),
    (
        ">=2;+=.1;%(1400,0,350,440)",
        {},
        [tone(2, 350, 440, dbm0=max(-63, -7 - n / 10)) for n in range(700)],
    ),
    (
        "d=20;w=0;<=10;1;>=10;+=3;1;v=-30;d=10;w=5;1",
        {},
        [tone(10, 697, 1209, dbm0=dbm0) for dbm0 in (-7, -6, -7, -10, -30)] + [rest(5)],
    ),
    ("l=3;%(30,70,640);%(9,0,500)", {}, BEEP * 3 + [tone(9, 500)]),
    ("L=2;%(30,70,640);loops=3", dict(repeat=2), BEEP * 12),
    ("%(30,70,640);loops=-1", dict(duration=0.51), BEEP * 5 + [tone(10, 640)]),
    ("%(30,70,640);L=-1", dict(duration=0.25, repeat=2), (BEEP * 2 + [BEEP[0], rest(20)]) * 2),
    ("%(9,1,500);l=-1;%(30,70,640)", dict(duration=0.51), [tone(9, 500), rest(1)] + BEEP * 5),
    ("L=3;%(30,70,640)", dict(duration=1), BEEP * 3 + [rest(700)]),
    ("L=4;%(30,70,640)", dict(duration=0.5, repeat=2), (BEEP * 4 + [rest(100)]) * 2),
]


@pytest.mark.parametrize("text, fields, steps", SCRIPTS, ids=[row[0] for row in SCRIPTS])
def test_a_script_has_its_pitches_levels_and_cadence(server, text, fields, steps):
    assert snr(play(server, tgml=text, **fields), tones(*steps)) > 130


def test_a_script_needs_no_escapes_in_a_query(server):
    text = ">=2;+=.5;%(100,0,350,440)"
    assert (
        server.get("/sequence?tgml=" + text).audio() == server.post("/sequence", tgml=text).audio()
    )


@pytest.mark.parametrize(
    "prefix, words",
    [
        ("r=8000;", "sample_rate"),
        ("c=2;", "channels"),
        ("L=-1;", "duration"),
        ("{timeout=5,loops=1}tone_stream://", "variable timeout "),
        ("{loops_left=2,a='},loops=2',b=${c(d,loops=2)}}", "variable loops_left "),
    ],
)
def test_what_a_script_cannot_have_gets_a_notice(server, prefix, words):
    reply = server.post("/sequence", tgml=prefix + "%(30,70,640)")
    assert reply.audio() == server.post("/sequence", tgml="%(30,70,640)").audio()
    assert words in reply.headers["Isine-Notice"]


def test_a_loop_is_advised_only_where_it_would_play(server):
    for repeat in (1, 2):
        fields = dict(duration=21, sample_rate=8000, repeat=repeat)
        is_advised = (
            "loops=-1" in server.post("/sequence", tgml="1(1,1)", **fields).headers["Isine-Notice"]
        )
        assert is_advised == (
            server.post("/sequence", tgml="1(1,1);loops=-1", **fields).status == 200
        )


ERRORS = [
    ("tgml", "v=-7", "line 1, column 5", "a tone"),
    ("tgml", "v=3;1", "line 1, column 3", "-63 to 0"),
    ("tgml", "x=3;1", "line 1, column 1", "one of the settings"),
    ("tgml", "1\n%(100,100)", "line 2, column 10", "a frequency"),
    ("tgml", "%(100,100,440", "line 1, column 14", "closing bracket"),
    ("tgml", "%(100,-1,440)", "line 1, column 7", "milliseconds"),
    ("tgml", "1;%(100,0,9000)", "line 1, column 3", "half the sample rate"),
    ("tgml", "%(0,0,440)", "line 1, column 1", "one sample"),
    ("tgml", "tone_stream://path=tune.ttml", "line 1, column 15", "no file is opened"),
    ("tgml", "l=-1;12", "line 1, column 7", "never play"),
    ("tgml", "1;l=2", "line 1, column 6", "L= repeats"),
    ("tgml", "l=1000000000;1", "line 1, column 14", "20000 tones"),
    ("tgml", "l=10002;1(10,0)", "line 1, column 9", "20000 tones"),
    ("tgml", "d=10;w=0;" + "1" * 60000, "line 1, column", "100000 tones"),
    ("tgml", ">=1e-300;+=1e-9;1", "line 1, column 17", "20000 tones"),
    ("tgml", "{loops=2 tone_stream://1", "line 1, column 10", "closing brace"),
    ("tgml", "{loops=many}1", "line 1, column 8", "a whole number"),
    ("rtttl", "x:d=4,o=5,b=112b,8c", "line 1, column 16", "a colon"),
    ("rtttl", "Songd=8,o=5:c", "line 1, column 1", "name:settings:notes"),
    ("rtttl", "x::c#5_", "line 1, column 7", "a comma"),
    ("rtttl", "x::1.6c", "line 1, column 6", "a note from a to h"),
    ("rtttl", "x::c y::d", "line 1, column 7", "one tune"),
    ("rtttl", "c,d,e", "line 1, column 1", "name:settings:notes"),
    ("rtttl", "x:d=4:", "line 1, column 7", "at least one note"),
    ("rtttl", "x:d=0:c", "line 1, column 5", "a length"),
    ("rtttl", "x:b=99999999999:c", "line 1, column 5", "beats a minute"),
    ("rtttl", "x:fast:c", "line 1, column 3", "a setting"),
    ("rtttl", "x::c,\r\n8x", "line 2, column 2", "a note from a to h"),
    ("rtttl", "x::c5 d5", "line 1, column 7", "a comma"),
    ("rtttl", "x::c.5.", "line 1, column 7", "a comma"),
    ("rtttl", "x::c,b9", "line 1, column 6", "half the sample rate"),
    ("rtttl", "x:d=4:c\ny:d=4:d", "line 2, column 2", "one tune"),
    ("rtttl", "x::" + "32c," * 60000, "line 1, column", "100000 tones"),
]


@pytest.mark.parametrize("field, text, place, words", ERRORS, ids=lambda value: value[:20])
def test_an_error_names_its_place(server, field, text, place, words):
    problem = server.post("/sequence", sample_rate=RATE, **{field: text}).problem()
    assert problem["field"] == field
    assert place in problem["detail"] and words in problem["detail"]
