"""flite through the adapter beside flite alone. With -s this prints the figures of docs/evidence/speech.md.

Recognition is slow, so only `make test-voices` takes all of the sentences."""

import os
from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest

from support import flite, recognition
from support.signals import wav

HEARD = flite.SENTENCES if os.environ.get("ALL_SENTENCES") else flite.SENTENCES[::5]
each_voice = pytest.mark.parametrize("voice", flite.VOICES)


@cache
def spoken(voice, sentence, adapted):
    return flite.speak(voice, sentence, adapted=adapted)


@cache
def takes(voice):
    """Of each sentence: our samples, flite's, and the pitch of each frame."""
    return [
        (
            wav(spoken(voice, each, adapted=True)),
            wav(spoken(voice, each, adapted=False)),
            flite.frames(voice, each)[:, 0],
        )
        for each in HEARD
    ]


@each_voice
def test_the_level_is_flites_and_nothing_clips(voice):
    ours, theirs, _ = map(np.concatenate, zip(*takes(voice)))
    level = 10 * np.log10(np.mean(ours**2) / np.mean(theirs**2))
    peaks = [np.abs(each).max() for each in (ours, theirs)]
    print(f"\n{voice}: level {level:+.2f} dB, peak {peaks[0]:.2f} beside {peaks[1]:.2f}")
    assert abs(level) <= 1 and peaks[0] < 1


SHOUTS = "Ouch! Out! Ow! Oh! Aha! Help! Yes! Why? Now! How? Bad! Fire! Stop! Wow!".split()
LOUD = [*SHOUTS, "Watch out!", "Look out!", "Father's car is parked far from the large barn."]


# A lower pitch puts the same power into fewer pulses. rms takes no notice of the setting.
@pytest.mark.parametrize(
    "voice, hertz",
    [("rms", None), *((voice, hertz) for voice in ("slt", "awb") for hertz in (None, 80, 60, 50))],
)
def test_shouts_and_low_pitches_do_not_clip(voice, hertz):
    flags = ["--setf", f"int_f0_target_mean={hertz}"] if hertz else []
    peak = max(np.abs(wav(flite.speak(voice, each, *flags, adapted=True))).max() for each in LOUD)
    print(f"\n{voice} at {hertz or 'its own'} Hz: peak {peak:.2f}")
    # Twice full scale, where the bank itself would clip, is limited to 23/24.
    assert peak < 0.95


@each_voice
def test_it_buzzes_as_little_as_flite(voice):
    ours, theirs = (
        np.mean([value for take in takes(voice) for value in flite.buzz(take[side], take[2])])
        for side in (0, 1)
    )
    print(f"\n{voice}: buzz {ours:.2f} beside {theirs:.2f}")
    assert ours == pytest.approx(theirs, abs=0.08)


@each_voice
def test_the_waveform_has_flites_shape(voice):
    shape = np.mean([value for take in takes(voice) for value in flite.shape(*take)])
    print(f"\n{voice}: shape {shape:.2f}")
    assert shape >= 0.78


def test_those_measures_can_fail():
    """Pulses buzz, and an all-pass filter that smears each pulse spoils the shape."""
    _, theirs, pitch = takes("rms")[0]
    pulses = np.arange(len(theirs)) % 160 == 0
    assert np.mean(flite.buzz(pulses.astype(float), np.full(len(pitch), 100_000))) > 0.99
    scrambled = np.fft.irfft(
        np.fft.rfft(theirs) * np.exp(1e-6j * np.arange(len(theirs) // 2 + 1) ** 2), len(theirs)
    )
    assert np.mean(flite.shape(scrambled, theirs, pitch)) < 0.78


def word_errors(adapted, folder):
    """By voice."""
    files = {
        f"{voice}{i}": spoken(voice, sentence, adapted=adapted)
        for voice in flite.VOICES
        for i, sentence in enumerate(HEARD)
    }
    heard = recognition.recognise(files, folder)
    return {
        voice: sum(
            recognition.word_errors(heard[f"{voice}{i}"], flite.words_of(sentence))
            for i, sentence in enumerate(HEARD)
        )
        for voice in flite.VOICES
    }


def test_it_is_understood_as_well_as_flite(tmp_path_factory):
    flite.built(flite.ADAPTER)
    folders = [tmp_path_factory.mktemp(name) for name in ("isine", "flite")]
    with ThreadPoolExecutor(2) as pool:
        ours, theirs = pool.map(word_errors, (True, False), folders)
    words = len(flite.VOICES) * sum(len(flite.words_of(sentence)) for sentence in HEARD)
    print(f"\nword errors in {words}: {ours} beside {theirs}")
    assert sum(ours.values()) - sum(theirs.values()) <= 20 * words / 1000
