"""White, pink and brown noise."""

import numpy as np
import pytest

from support.signals import RATE, raw
from support.spectra import third_octaves

each_colour = pytest.mark.parametrize("colour", ["white", "pink", "brown"])


def noise(server, colour, route="/tone", channels=1, **fields):
    """One row for each channel."""
    reply = server.post(route, waveform=colour, format="raw", channels=channels, **fields)
    return raw(reply.audio()).reshape(-1, channels).T


def likeness(a, b):
    """Of the differences, since the slow part of pink noise correlates by chance."""
    return abs(np.corrcoef(np.diff(a), np.diff(b))[0, 1])


@pytest.mark.parametrize(
    "colour, rate", [("white", 48000), ("pink", 8000), ("pink", 44100), ("pink", 96000)]
)
def test_the_spectrum_and_the_level(server, colour, rate):
    seconds = 40
    (samples,) = noise(server, colour, sample_rate=rate, duration=seconds)
    assert np.std(samples) == pytest.approx(0.1 / np.sqrt(2), rel=0.01)

    centres, decibels = third_octaves(samples, rate)
    if colour == "white":
        decibels -= 10 * np.log10(centres)
    # The power in a band of B hertz over T seconds has a standard error of 4.34 / sqrt(BT) dB.
    chance = 4.34 / np.sqrt(0.2316 * centres * seconds)
    assert np.all(np.abs(decibels - np.median(decibels)) < 0.3 + 3 * chance)


@pytest.mark.parametrize("rate", [8000, 24000, 44100, 96000])
def test_brown_noise_falls_6_db_an_octave_and_levels_off(server, rate):
    seconds = 40
    (samples,) = noise(server, "brown", sample_rate=rate, duration=seconds)
    assert np.std(samples) == pytest.approx(0.1 / np.sqrt(2), rel=0.03)

    power = np.abs(np.fft.rfft(samples)) ** 2
    hertz = np.arange(len(power)) / seconds
    starts = 44 * 2 ** np.arange(8)
    octaves = [(hertz >= low) & (hertz < 2 * low) for low in starts if 2 * low <= rate / 2]
    decibels = [10 * np.log10(np.mean((power * hertz**2)[octave])) for octave in octaves]
    assert np.ptp(decibels) < 1
    lowest, low = (np.mean(power[(hertz >= start) & (hertz < 4 * start)]) for start in (0.75, 3))
    # A corner at 20 Hz makes this 0.55 dB, and chance 0.5 dB more or less. The slope would be 12.
    assert 10 * np.log10(lowest / low) == pytest.approx(0.55, abs=3 * 0.5)


@each_colour
def test_channels_and_seeds_are_independent(server, colour):
    left, right = noise(server, colour, channels=2)
    assert np.array_equal(left, noise(server, colour, seed=0)[0])
    assert likeness(left, right) < 0.02
    for other in noise(server, colour, channels=2, seed=1):
        assert likeness(other, left) < 0.02 and likeness(other, right) < 0.02


def test_each_channel_of_noise_has_its_level(server):
    rows = noise(server, "white", channels=3, channel=[3, 1], amplitude=[0.2, 0.4])
    assert rows.std(axis=1) * np.sqrt(2) == pytest.approx([0.4, 0, 0.2], rel=0.01)


@each_colour
def test_repeated_bursts_are_cut_from_one_noise(server, colour):
    burst = [dict(duration=0.1), dict(frequency=0, duration=0.1)]
    (bursts,) = noise(server, colour, "/sequence", steps=burst, repeat=5, fade=0, seed=7)
    (whole,) = noise(server, colour, seed=7)
    assert np.array_equal(bursts, whole * (np.arange(RATE) // 4800 % 2 == 0))


@pytest.mark.parametrize(
    "colour, safe, loud", [("white", 0.81, 0.83), ("pink", 0.22, 0.6), ("brown", 0.22, 0.7)]
)
def test_peaks_that_may_clip_get_a_notice(server, colour, safe, loud):
    for amplitude, clips in ((safe, False), (loud, True)):
        reply = server.get("/tone", waveform=colour, amplitude=amplitude, format="raw")
        assert (np.abs(raw(reply.audio())).max() >= 1) == clips
        assert ("may clip" in reply.headers.get("Isine-Notice", "")) == clips


@pytest.mark.parametrize(
    "target, field",
    [
        ("/tone?waveform=pink&frequency=440", "frequency"),
        ("/tone?waveform=pink&phase=90", "phase"),
        ("/tone?waveform=pink&end_frequency=440", "end_frequency"),
        ("/tone?waveform=pink&channel=1&channel=1", "channel"),
        ("/tone?frequency=440&seed=1", "seed"),
        ("/sequence?dtmf=1&seed=1", "seed"),
        ("/sequence?dtmf=1&waveform=white", "waveform"),
    ],
)
def test_what_does_not_go_with_noise_is_refused(server, target, field):
    assert server.get(target).problem()["field"] == field
