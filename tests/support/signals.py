"""Reading audio, and the mathematics that it is compared with."""

import io
import wave

import numpy as np

RATE = 48000
FULL_SCALE = {"u8": 127, "s16": 32767, "s24": 8388607, "s32": 2147483647, "f32": 1}


def codes(data, encoding="s16"):
    if encoding == "s24":
        triples = np.frombuffer(data, "u1").reshape(-1, 3)
        return np.pad(triples, ((0, 0), (1, 0))).view("<i4")[:, 0] >> 8
    if encoding == "u8":
        return np.frombuffer(data, "u1").astype(int) - 128
    return np.frombuffer(data, {"s16": "<i2", "s32": "<i4", "f32": "<f4"}[encoding])


def raw(data, encoding="s16"):
    """Raw samples as fractions of full scale."""
    return codes(data, encoding).astype(float) / FULL_SCALE[encoding]


def wav(data):
    """A PCM file, read by Python's own reader. One column for each channel, if it has several."""
    with wave.open(io.BytesIO(data)) as file:
        encoding = ["u8", "s16", "s24", "s32"][file.getsampwidth() - 1]
        samples = raw(file.readframes(file.getnframes()), encoding)
        assert len(samples) == file.getnframes() * file.getnchannels()
        return samples if file.getnchannels() == 1 else samples.reshape(-1, file.getnchannels())


def to_wav(samples, rate):
    data = io.BytesIO()
    with wave.open(data, "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes(np.round(np.asarray(samples) * 32767).astype("<i2").tobytes())
    return data.getvalue()


def resampled(samples, rate, new_rate):
    """Through an ideal low-pass filter, which has no delay."""
    if rate == new_rate:
        return samples
    # Whole seconds, so that both lengths are whole, and one to spare, so that no end wraps round.
    seconds = len(samples) // rate + 2
    whole = np.fft.irfft(np.fft.rfft(samples, seconds * rate), seconds * new_rate)
    return whole[: round(len(samples) * new_rate / rate)] * new_rate / rate


def snr(samples, reference):
    assert len(samples) == len(reference)
    return 10 * np.log10(np.sum(reference**2) / max(np.sum((samples - reference) ** 2), 1e-300))


def sine(hertz, count, amplitude=0.5, rate=RATE, degrees=0, first=0):
    turns = (first + np.arange(count)) * hertz % rate / rate
    return amplitude * np.sin(2 * np.pi * turns + np.radians(degrees))


def sample_at(seconds, rate):
    return int(np.floor(seconds * rate + 0.5))


def faded(samples, start=0, end=0):
    """With raised-cosine fades of these many samples."""
    samples = samples.copy()
    samples[:start] *= (1 - np.cos(np.pi * np.arange(start) / max(start, 1))) / 2
    samples[::-1][:end] *= (1 - np.cos(np.pi * np.arange(end) / max(end, 1))) / 2
    return samples


def strongest_hertz(samples, rate):
    spectrum = np.abs(np.fft.rfft(samples * np.hanning(len(samples)), 8 * len(samples)))
    return np.argmax(spectrum) * rate / (8 * len(samples))


def play_tracks(tracks, rate):
    """Tracks of [seconds, hertz, amplitude, degrees?] in double precision, as docs/tracks.md says."""
    output = np.zeros(max(sample_at(track[-1][0], rate) for track in tracks))
    for track in tracks:
        turns = track[0][3] / 360 if len(track[0]) > 3 else 0
        for a, b in zip(track, track[1:]):
            start = sample_at(a[0], rate)
            n = sample_at(b[0], rate) - start
            f0 = a[1] if a[1] or a[2] else b[1]
            f1 = b[1] if b[1] or b[2] else a[1]
            arrival = turns + (f0 + f1) / 2 * n / rate
            miss = (b[3] / 360 - arrival + 0.5) % 1 - 0.5 if len(b) > 3 else 0
            if n > 0:
                k = np.arange(n)
                phase = turns + (f0 * k + (f1 - f0) * k * k / (2 * n)) / rate + miss * k / n
                level = (a[2] + (b[2] - a[2]) * k / n) * (f0 + (f1 - f0) * k / n < rate / 2)
                output[start : start + n] += level * np.sin(2 * np.pi * phase)
            turns = (arrival + miss) % 1
    return output
