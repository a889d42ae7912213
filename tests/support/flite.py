"""flite with and without the adapter, and the measures by which docs/evidence/speech.md compares them."""

import tempfile
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from .program import BUILD, ROOT, run

Samples = NDArray[np.float64]

# As `make` is given it, since it knows a target by its spelling.
BUILD_NAME = BUILD.relative_to(ROOT) if BUILD.is_relative_to(ROOT) else BUILD
ADAPTER = BUILD / "libisine-flite.so"
STORE = BUILD / "flite-store"
PRELOADED = {"LD_PRELOAD": str(ADAPTER)}
VOICES = ["slt", "rms", "awb"]
SENTENCES = (ROOT / "tests/interop/flite/sentences.txt").read_text().splitlines()
RATE = 16000
HOP = 80
WINDOW = 320


@cache
def built(path: Path) -> Path:
    """Brings one of the optional targets up to date."""
    run("make", f"BUILD={BUILD_NAME}", BUILD_NAME / path.relative_to(BUILD), cwd=ROOT)
    return path


def speak(voice: str, text: str, *flags: str, adapted: bool) -> bytes:
    """The WAV file that the flite command writes."""
    built(ADAPTER)
    with tempfile.NamedTemporaryFile(suffix=".wav") as file:
        command = ["flite", "-voice", voice, *flags, "-t", text, "-o", file.name]
        run(*command, env=PRELOADED if adapted else {})
        return Path(file.name).read_bytes()


def frames(voice: str, text: str) -> NDArray[np.int64]:
    """The rows of tests/interop/flite/frames.c."""
    lines = run(built(BUILD / "speech/frames"), voice, text).stdout.splitlines()
    return np.array([[int(word) for word in line.split()] for line in lines])


def words_of(sentence: str) -> list[str]:
    return sentence.lower().rstrip(".").split()


def voiced_windows(millihertz: NDArray[np.int64]) -> Iterator[tuple[int, int]]:
    """The start and the period of each 20 ms that is voiced, with 20 ms on either side."""
    span = WINDOW // HOP
    for row in range(span + 1, len(millihertz) - 2 * span - 1):
        if millihertz[row - span : row + 2 * span + 1].all():
            yield row * HOP, round(1000 * RATE / millihertz[row + span // 2])


def best_correlation(window: Samples, stretch: Samples) -> float:
    """The highest normalised correlation of a window with any part of a longer stretch."""
    parts = sliding_window_view(stretch, len(window))
    lengths = np.linalg.norm(parts, axis=1) * np.linalg.norm(window)
    return float(np.max(parts @ window / np.maximum(lengths, 1e-30)))


def buzz(samples: Samples, millihertz: NDArray[np.int64]) -> list[float]:
    """For each voiced window, how like itself the band from 4 to 7 kHz is one period on."""
    hertz = np.fft.rfftfreq(len(samples), 1 / RATE)
    band = np.fft.irfft(np.fft.rfft(samples) * ((hertz >= 4000) & (hertz <= 7000)), len(samples))
    slack = 3
    return [
        best_correlation(
            band[start : start + WINDOW],
            band[start + period - slack : start + period + slack + WINDOW],
        )
        for start, period in voiced_windows(millihertz)
    ]


def shape(samples: Samples, reference: Samples, millihertz: NDArray[np.int64]) -> list[float]:
    """For each voiced window that is louder than the whole, how like the reference the differenced
    waveform is, within a period either way."""
    ours, theirs = np.diff(samples), np.diff(reference)
    power = np.mean(reference**2)
    return [
        best_correlation(
            theirs[start : start + WINDOW], ours[start - period : start + period + WINDOW]
        )
        for start, period in voiced_windows(millihertz)
        if np.mean(reference[start : start + WINDOW] ** 2) > power
    ]
