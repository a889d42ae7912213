"""Short-time objective intelligibility, from Taal, Hendriks, Heusdens and Jensen, "An Algorithm for
Intelligibility Prediction of Time-Frequency Weighted Noisy Speech", IEEE TASLP 19 (7), 2011."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from .signals import resampled

RATE = 10000
FRAME = 256
HOP = FRAME // 2
FFT_SIZE = 512
WINDOW = np.hanning(FRAME + 2)[1:-1]
BAND_CENTRES = 150 * 2 ** (np.arange(15) / 3)
SEGMENT = 30  # frames, which is 384 ms
SPEECH_RANGE_DB = 40
LOWEST_SDR_DB = -15
TINY = 1e-30


def frames(samples):
    return sliding_window_view(samples, FRAME)[::HOP] * WINDOW


def overlap_add(pieces):
    halves = np.zeros((len(pieces) + 1, HOP))
    halves[:-1] += pieces[:, :HOP]
    halves[1:] += pieces[:, HOP:]
    return halves.ravel()


def without_pauses(clean, degraded):
    """Both are put together again from the frames in which the clean one has speech."""
    energy = np.sum(frames(clean) ** 2, axis=1)
    has_speech = energy > energy.max() * 10 ** (-SPEECH_RANGE_DB / 10)
    return [overlap_add(frames(each)[has_speech]) for each in (clean, degraded)]


def envelopes(samples):
    """The amplitude in each third of an octave, by segment, band and frame."""
    power = np.abs(np.fft.rfft(frames(samples), FFT_SIZE)) ** 2
    low, high = (np.rint(BAND_CENTRES * 2 ** (side / 6) * FFT_SIZE / RATE) for side in (-1, 1))
    bins = np.arange(power.shape[1])[:, None]
    return sliding_window_view(np.sqrt(power @ ((low <= bins) & (bins < high))), SEGMENT, axis=0)


def norm(vectors):
    return np.linalg.norm(vectors, axis=-1, keepdims=True) + TINY


def correlation(x, y):
    x, y = (each - each.mean(axis=-1, keepdims=True) for each in (x, y))
    return np.sum(x / norm(x) * y / norm(y), axis=-1)


def stoi(clean, degraded, rate):
    """1 for the same speech, and about 0.4 for noise alone. The two must line up in time."""
    assert len(clean) == len(degraded)
    at_our_rate = (resampled(each, rate, RATE) for each in (clean, degraded))
    x, y = map(envelopes, without_pauses(*at_our_rate))
    clipped = np.minimum(y * norm(x) / norm(y), x * (1 + 10 ** (-LOWEST_SDR_DB / 20)))
    return float(correlation(x, clipped).mean())
