"""What real SDIF files hold besides plain tracks with measured phases."""

import math
import random

import pytest

from support.signals import RATE, play_tracks, raw, sine, snr
from support.track_files import sdif, sdif_frame, sdif_marker, sdif_matrices, sdif_matrix

FRAMES = 30


def play(server, body, query=""):
    reply = server.post(f"/partials?format=raw&encoding=s32&{query}", body)
    return raw(reply.audio(), "s32"), "\n".join(reply.headers.get_all("Isine-Notice", []))


def steady(hertz, radians, signature=b"1TRC", stream=0, frames=FRAMES):
    """One partial, every 10 ms, whose phase is a function of time."""
    return b"".join(
        sdif_frame(signature, k / 100, [[1, hertz, 0.5, radians(k / 100)]], "d", stream)
        for k in range(frames + 1)
    )


def true_phase(hertz):
    return lambda seconds: 2 * math.pi * (hertz * seconds % 1)


def is_cosine(samples, hertz):
    return snr(samples, sine(hertz, len(samples), degrees=90)) >= 100


def scrambled(seconds):
    return seconds and random.Random(seconds).uniform(-math.pi, math.pi)


@pytest.mark.parametrize(
    "hertz, radians, frames",
    [
        (440, lambda _: 0, FRAMES),
        (403, lambda _: 0, FRAMES),
        (440, lambda _: 0, 1),
        (410, lambda seconds: 0.5 * (seconds == 0.2), FRAMES),
        (440, scrambled, FRAMES),
    ],
)
def test_filler_phases_are_set_aside(server, hertz, radians, frames):
    samples, notices = play(server, sdif(steady(hertz, radians, frames=frames)))
    assert is_cosine(samples, hertz) and "phases" in notices and "set aside" in notices


@pytest.mark.parametrize("stated", [440, 441, 450])
def test_phases_that_nearly_follow_are_kept(server, stated):
    samples, notices = play(server, sdif(steady(stated, true_phase(440))))
    assert is_cosine(samples, 440)
    assert "450 Hz play at 440 Hz" in notices if stated == 450 else not notices


def test_a_bent_track_beside_a_sound_one_gets_a_notice(server):
    loud = steady(1030, true_phase(1030))
    frames = [sdif_frame(b"1TRC", k / 100, [[1, 440, 0.15, 0]], "d", 1) for k in range(FRAMES)]
    assert "440 Hz play at 400 Hz" in play(server, sdif(loud, *frames))[1]


def test_phases_that_are_rightly_all_zero_get_no_notice(server):
    samples, notices = play(server, sdif(steady(400, lambda _: 0)))
    assert is_cosine(samples, 400) and not notices


def test_the_field_overrules_the_decision(server):
    samples, notices = play(server, sdif(steady(440, lambda _: 0)), "phases=keep")
    assert is_cosine(samples, 400) and not notices
    samples, notices = play(server, sdif(steady(441, true_phase(440))), "phases=ignore")
    assert is_cosine(samples, 441) and not notices


@pytest.mark.parametrize("phases, hertz", [("auto", 400), ("ignore", 440)])
def test_json_phases_are_never_second_guessed(server, phases, hertz):
    points = [[k / 100, 440, 0.5, 90] for k in range(FRAMES)]
    samples, notices = play(server, '{"tracks":[{"points":%s}]}' % points, f"phases={phases}")
    assert is_cosine(samples, hertz)
    assert "440 Hz play at 400 Hz" in notices if hertz == 400 else not notices


def test_what_is_skipped_beside_tracks_is_named(server):
    harmonics = steady(440, true_phase(440), b"1HRM", stream=1)
    pitch = sdif_frame(b"1FQ0", 0, [[440]])
    marker = sdif_marker(0.1, end=[1])
    samples, notices = play(server, sdif(steady(440, true_phase(440)), harmonics, pitch, marker))
    assert is_cosine(samples, 440) and "1HRM, 1FQ0 were skipped" in notices


def test_chords_play_beside_the_tracks_of_another_stream(server):
    tracks = steady(440, true_phase(440))
    chord = sdif_marker(0.1, [[1, 600, 0.25]], stream=1) + sdif_marker(0.2, end=[1], stream=1)
    expected = [[[0, 440, 0.5, 90], [0.3, 440, 0.5]], [[0.1, 600, 0.25], [0.2, 600, 0.25]]]
    samples, notices = play(server, sdif(tracks, chord))
    assert snr(samples, play_tracks(expected, RATE)) >= 100 and not notices


def test_a_chord_with_no_end_lasts_to_the_last_frame(server):
    body = sdif(sdif_marker(0, [[1, 600, 0.5, 0]]), sdif_matrices(b"1MRK", 0.1, []))
    samples, notices = play(server, body)
    assert len(samples) == RATE / 10 and is_cosine(samples, 600) and "1END" in notices


def test_halves_of_a_chord_that_do_not_pair_up_are_reported(server):
    strays = [sdif_matrix(b"1BEG", [[2]], "i"), sdif_matrix(b"1TRC", [[3, 900, 0.5]])]
    chord = sdif_marker(0, [[1, 600, 0.5, 0]]), sdif_marker(0.1, end=[1])
    samples, notices = play(server, sdif(chord[0], sdif_matrices(b"1MRK", 0, strays), chord[1]))
    assert is_cosine(samples, 600) and "no frequency" in notices and "no beginning" in notices


def test_a_file_of_other_types_names_them_and_ours(server):
    body = sdif(sdif_frame(b"1RES", 0, [[440, 1, 2, 0]]), sdif_frame(b"1FOF", 0, [[440, 1]]))
    detail = server.post("/partials", body).problem()["detail"]
    assert "1RES, 1FOF" in detail and "1TRC, 1HRM, RBEP and 1MRK" in detail


@pytest.mark.parametrize("kind, code", [("f", 1), ("f", 32), ("d", 2), ("d", 64)])
def test_the_old_codes_of_floats_are_read(server, kind, code):
    frames = [sdif_frame(b"1TRC", seconds, [[1, 600, 0.5, 0]], kind) for seconds in (0, 0.1)]
    old = [frame[:28] + code.to_bytes(4, "big") + frame[32:] for frame in frames]
    expected = server.post("/partials", sdif(*frames)).audio()
    assert server.post("/partials", sdif(*old)).audio() == expected
