"""Whatever is random is unlike everything else that is, and unlike itself, at every lag."""

import itertools

import numpy as np
import pytest

from support.signals import raw

COUNT = 8192
# Chance correlations have a standard deviation of 1 / sqrt(COUNT). One in 10^11 passes this.
CHANCE = 7 / np.sqrt(COUNT)


def channels(server, route="/tone", count=3, **fields):
    reply = server.post(route, format="raw", sample_rate=COUNT, channels=count, **fields)
    return raw(reply.audio()).reshape(-1, count).T


def assert_unlike(signals):
    """Each is made white first, since slow noise correlates by chance."""
    spectra = {
        name: np.exp(1j * np.angle(np.fft.rfft(each[:COUNT] - each.mean())))
        for name, each in signals.items()
    }
    for a, b in itertools.combinations(spectra, 2):
        assert np.abs(np.fft.irfft(spectra[a] * spectra[b].conj())).max() < CHANCE, (a, b)


def self_likeness(samples):
    """At each lag."""
    power = np.abs(np.fft.rfft(samples, 2 * len(samples))) ** 2
    return np.abs(np.fft.irfft(power)[: len(samples)]) / (samples @ samples)


def dither(server, **fields):
    return channels(server, frequency=440, amplitude=0, dither=True, **fields)


@pytest.mark.parametrize("colour", ["white", "pink", "brown"])
def test_seeds_channels_and_dither(server, colour):
    signals = {("dither", index): each for index, each in enumerate(dither(server))}
    for seed in 0, 1, 2, 256, 65536, 2**31, 2**32 - 1:
        for index, each in enumerate(channels(server, waveform=colour, seed=seed)):
            signals[seed, index] = each
    assert_unlike(signals)


def test_the_layers_of_pink_noise(server):
    """Layer k changes every 2^k samples, so taking those alone plays it as white noise would."""
    signals = {}
    for seed in range(3):
        (pink,) = channels(server, count=1, waveform="pink", seed=seed, duration=8)
        signals |= {(seed, stride): pink[::stride] for stride in (1, 2, 4, 8)}
    assert_unlike(signals)


def test_white_noise_and_dither_never_repeat(server):
    step = {"waveform": "white", "duration": 0.25}
    steps = channels(server, "/sequence", count=1, steps=[step, step], repeat=8, fade=0)
    for samples in *steps, *dither(server, count=1, duration=16):
        assert self_likeness(samples)[1:].max() < 7 / np.sqrt(len(samples))


@pytest.mark.parametrize(
    "frame",
    [
        {"f0": 0, "harmonics": [0.01] * 20},
        {"f0": 100, "harmonics": [0.01] * 40, "voicing": 0},
        {"f0": 0, "cepstrum": [7]},
        {"f0": 125, "cepstrum": [7], "voicing": 0},
        {"f0": 300, "cepstrum": [7], "voicing": 0},
    ],
)
def test_a_whisper_never_repeats_and_its_partials_are_unrelated(server, frame):
    (samples,) = channels(server, "/voice", count=1, frames=[frame | {"duration": 0.5}] * 8)
    assert self_likeness(samples)[COUNT // 100 :].max() < CHANCE
    # A sum of independent partials is Gaussian, where related ones would pile up in pulses.
    assert np.mean(samples**4) / np.mean(samples**2) ** 2 == pytest.approx(3, abs=0.4)
