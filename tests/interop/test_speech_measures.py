"""The measures that phrases are judged by behave as they should, and can fail."""

import numpy as np
import pytest

from support import speech_corpus, stoi
from support.signals import resampled, sine, snr
from support.speech_corpus import RATE


@pytest.fixture(scope="module")
def speech():
    return speech_corpus.utterances()[0].samples


def noise(count):
    return np.random.default_rng(1).standard_normal(count)


def test_resampling_keeps_a_sine_in_place():
    found = resampled(sine(1000, RATE, rate=RATE), RATE, stoi.RATE)
    assert snr(found[1000:-1000], sine(1000, stoi.RATE, rate=stoi.RATE)[1000:-1000]) > 60


@pytest.mark.parametrize("gain", [1, 0.01, -3])
def test_stoi_is_1_for_the_same_speech_at_any_level(speech, gain):
    assert stoi.stoi(speech, gain * speech, RATE) == pytest.approx(1)


def test_stoi_falls_steadily_as_noise_rises(speech):
    hiss = noise(len(speech)) * speech.std()
    scores = [stoi.stoi(speech, speech + hiss * 10 ** (db / 20), RATE) for db in range(-40, 41, 10)]
    assert np.all(np.diff(scores) < 0)
    # Clipping lends noise some of the clean envelope, so the score never falls to 0.
    assert scores[0] > 0.99 and scores[-1] < 0.45


def test_stoi_fails_silence_and_speech_that_is_late_or_backwards(speech):
    assert stoi.stoi(speech, 0 * speech, RATE) == 0
    assert stoi.stoi(speech, np.roll(speech, RATE // 50), RATE) < 0.85
    assert stoi.stoi(speech, speech[::-1], RATE) < 0.3


def test_stoi_ignores_pauses_and_what_lies_outside_its_bands(speech):
    clean = np.pad(speech, (0, RATE))
    noisy_pause = np.concatenate([speech, noise(RATE)])
    whistling = clean + sine(4700, len(clean), 0.05, RATE)
    assert stoi.stoi(clean, noisy_pause, RATE) > 0.999
    assert stoi.stoi(clean, whistling, RATE) > 0.999


def buzz(hertz):
    return sum(sine(k * hertz, RATE, 0.2 / k, RATE) for k in range(1, 10))


def test_the_pitch_measure_sees_an_octave_and_a_lost_voice():
    true = speech_corpus.pitch(buzz(120))
    assert np.median(true) == pytest.approx(120, rel=0.01)
    half_wrong = np.concatenate([buzz(120)[: RATE // 2], buzz(240)[: RATE // 2]])
    half_lost = np.concatenate([buzz(120)[: RATE // 2], noise(RATE // 2) / 20])
    for samples, errors in [(buzz(130), (0, 0)), (half_wrong, (0.5, 0)), (half_lost, (0, 0.5))]:
        found = speech_corpus.compare_pitch(true, speech_corpus.pitch(samples))
        assert found == pytest.approx(errors, abs=0.05)
