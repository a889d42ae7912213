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
        ("::a", [note(60000 / 63, 24)]),
        (
            "x:b=60:a4,a4,32a4,32a4",
            [note(980, 0), rest(20)] * 2 + [note(109.375, 0), rest(15.625), note(125, 0)],
        ),
    ],
)
def test_a_ring_tone_has_its_pitches_and_times(server, text, steps):
    assert snr(play(server, rtttl=text), tones(*steps)) > 140


def test_equal_notes_are_parted_across_a_repeat(server):
    assert (
        snr(play(server, rtttl="x:b=60:a4", repeat=3), tones(*[note(980, 0), rest(20)] * 3)) > 140
    )


def test_an_unknown_setting_is_skipped_with_a_notice(server):
    reply = server.get("/sequence", rtttl=TUNE.replace("o=5", "l=15,o=5"))
    assert reply.audio() == server.get("/sequence", rtttl=TUNE).audio()
    assert "setting l " in reply.headers["Isine-Notice"]


ERRORS = [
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
