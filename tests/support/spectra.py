"""What the tests and the benchmark measure in a spectrum, and the signals they expect."""

import numpy as np
from numpy.typing import NDArray

from .signals import RATE

Samples = NDArray[np.float64]


def sweep_turns(
    start: float, end: float, seconds: float, sweep: str, rate: int = RATE, first: int = 0
) -> NDArray[np.longdouble]:
    """The phase of a sweep from its second `first` on, with more bits than a double has."""
    times = np.arange(first * rate, round(seconds * rate), dtype=np.longdouble) / rate
    if sweep == "linear":
        return start * times + (end - start) * times**2 / (2 * seconds)
    growth = np.log(np.longdouble(end) / start) / seconds
    return np.asarray(start * np.expm1(growth * times) / growth)


def wave_cycle(
    waveform: str, hertz: int, rate: int, top: float | None = None, duty: float = 0.5
) -> Samples:
    """One second of the Fourier series below `top`, half the rate by default, with a peak of 1."""
    numbers = np.arange(1, np.ceil((top or rate / 2) / hertz)).astype(int)
    sizes = {
        "square": (1 - np.exp(-2j * np.pi * numbers * duty)) / numbers,  # high from 0 to duty
        "saw": (-1.0) ** (numbers + 1) / numbers,
        "triangle": np.sin(numbers * np.pi / 2) / numbers**2,
    }[waveform]

    def series(bins: NDArray[np.int64], length: int) -> Samples:
        spectrum = np.zeros(length // 2 + 1, complex)
        spectrum[bins] = -0.5j * length * sizes
        return np.fft.irfft(spectrum, length)

    # The peak lies between the samples, so it is looked for in one finely drawn period.
    return series(numbers * hertz, rate) / float(np.abs(series(numbers, 1 << 20)).max())


def inharmonic_decibels(second: Samples, hertz: int) -> float:
    """How far all that is not a harmonic lies below the harmonics, in exactly one second."""
    power = np.abs(np.fft.rfft(second)) ** 2
    is_harmonic = np.arange(len(power)) % hertz == 0
    return float(10 * np.log10(power[is_harmonic].sum() / power[~is_harmonic].sum()))


def third_octaves(samples: Samples, rate: int) -> tuple[Samples, Samples]:
    """The centres of the bands from 25 Hz to 16 kHz that fit the rate, and the decibels in each."""
    centres = 1000 * 2 ** (np.arange(-16, 13) / 3)
    centres = centres[centres * 2 ** (1 / 6) < rate / 2]
    running = np.cumsum(np.abs(np.fft.rfft(samples)) ** 2)
    low, high = ((centres * 2 ** (side / 6) * len(samples) / rate).astype(int) for side in (-1, 1))
    return centres, 10 * np.log10(running[high] - running[low])
