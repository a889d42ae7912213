"""/voice. Praat's opinion of its vowels is in tests/interop."""

import numpy as np
import pytest

from support.signals import play_tracks, raw, snr, strongest_hertz

RATE = 16000
AH = [[730, 90], [1090, 110], [2440, 170]]


def speak(server, *frames, **fields):
    reply = server.post(
        "/voice", frames=frames, sample_rate=RATE, format="raw", encoding="s32", **fields
    )
    return raw(reply.audio(), "s32"), float(reply.headers["Isine-Gain"])


def test_harmonics_glide_to_the_next_frame_and_the_last_holds(server):
    samples, _ = speak(
        server,
        {"duration": 0.2, "f0": 120, "harmonics": [0.2, 0.1, 0.05]},
        {"duration": 0.013, "f0": 180.5, "harmonics": [0.6, 0.02, 0.2], "amplitude": 0.5},
    )
    ends = [(0.2, 0.3), (0.1, 0.01), (0.05, 0.1)]
    tracks = [
        [[0, 120 * h, first], [0.2, 180.5 * h, last], [0.213, 180.5 * h, last]]
        for h, (first, last) in enumerate(ends, 1)
    ]
    assert snr(samples, play_tracks(tracks, RATE)) >= 100


def test_a_harmonic_that_only_one_frame_has_fades(server):
    one, two = ({"duration": 0.1, "f0": 200, "harmonics": levels} for levels in ([0.2], [0.2, 0.4]))
    tracks = [[[0, 200, 0.2], [0.3, 200, 0.2]], [[0, 400, 0], [0.1, 400, 0.4], [0.2, 400, 0]]]
    assert snr(speak(server, one, two, one)[0], play_tracks(tracks, RATE)) >= 100


def test_harmonics_past_half_the_rate_are_left_out(server):
    samples, _ = speak(server, {"duration": 0.1, "f0": 3000, "harmonics": [0.2] * 5})
    tracks = [[[0, hertz, 0.2], [0.1, hertz, 0.2]] for hertz in (3000, 6000)]
    assert snr(samples, play_tracks(tracks, RATE)) >= 100


def test_a_formant_moves_rather_than_crossfades(server):
    low, high = ({"duration": 1, "f0": 50, "formants": [[hertz, 40]]} for hertz in (500, 1500))
    middle = speak(server, low, high)[0][7600:8400]
    # Differencing takes away the fall of 6 dB an octave.
    assert strongest_hertz(np.diff(middle), RATE) == pytest.approx(1000, abs=50)


def test_a_whisper_has_the_envelope_of_the_vowel_and_repeats(server):
    frame = {"duration": 2, "f0": 100, "formants": AH}
    voiced, whisper = (speak(server, frame | {"voicing": voicing})[0] for voicing in (1, 0))
    bands = [
        np.add.reduceat(np.abs(np.fft.rfft(each)) ** 2, range(100, 6000, 1000))
        for each in (voiced, whisper)
    ]
    assert np.max(np.abs(10 * np.log10(bands[1] / bands[0])[:5])) < 4
    assert abs(whisper[160:] @ whisper[:-160]) < 0.2 * (whisper @ whisper)
    assert np.array_equal(speak(server, frame | {"voicing": 0})[0], whisper)


def test_a_pause_needs_no_pitch(server):
    pause = {"duration": 0.1, "amplitude": 0}
    samples, _ = speak(server, pause, {"duration": 0.1, "f0": 100, "formants": AH}, pause)
    peaks = np.abs(samples).reshape(30, -1).max(axis=1)
    assert np.all(np.diff(peaks[:10]) > 0) and np.all(np.diff(peaks[10:20]) < 0)
    assert not samples[3200:].any()


def test_automatic_gain(server):
    samples, gain = speak(server, {"duration": 0.1, "f0": 100, "harmonics": [1] * 20})
    exact = play_tracks([[[0, 100 * h, 1], [0.1, 100 * h, 1]] for h in range(1, 21)], RATE)
    assert gain == pytest.approx(1 / np.max(np.abs(exact)), rel=1e-4)
    assert snr(samples, gain * exact) >= 100


@pytest.mark.parametrize(
    "voicing", [{"voicing": 0.5}, {"voicing": [1, 0]}], ids=["throughout", "by band"]
)
def test_automatic_gain_allows_for_noise_lining_up_with_its_harmonic(server, voicing):
    frame = {"duration": 1, "f0": 1000, "harmonics": [0.9]} | voicing
    samples, gain = speak(server, frame, voicing_hertz=[500, 1500])
    assert gain == pytest.approx(1 / (0.9 * np.sqrt(2)), rel=0.02)
    assert 0.999 < np.max(np.abs(samples)) < 1
