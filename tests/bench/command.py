"""Whole commands that write a raw tone to standard output."""

import subprocess
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from support.program import BUILD, ISINE, run
from support.signals import RATE, raw, sine, snr

from .table import Row, ms, times_in_turns

HERTZ = 89210050 * RATE / 2**32  # TONE_STEP in peers.h
AMPLITUDE = 29204 / 32767
HOUR = 3600

Command = Callable[[int], list[str]]


def ours(seconds: int, flags: str = "") -> list[str]:
    words = f"tone --frequency {HERTZ} --amplitude {AMPLITUDE} --duration {seconds} --format raw -o - {flags}"
    return [str(ISINE), *words.split()]


def libmvec(seconds: int) -> list[str]:
    return [str(BUILD / "bench/peer_program"), str(seconds)]


def sox(seconds: int) -> list[str]:
    """With the rate on the input, so that it does not resample, and without dither."""
    output = "-b 16 -e signed -t raw -"
    return f"sox -D --buffer 65536 -r {RATE} -n {output} synth {seconds} sine {HERTZ} vol {AMPLITUDE}".split()


def ffmpeg(seconds: int) -> list[str]:
    """Its integer source, which is far quicker than aevalsrc, and has a fixed level."""
    source = f"sine=f={HERTZ}:r={RATE}:d={seconds}:samples_per_frame=65536"
    return f"ffmpeg -v error -nostdin -f lavfi -i {source} -f s16le -".split()


def decibels(command: Command) -> str:
    """Against the exact sine at the level that the command has."""
    samples = raw(run(*command(1)).stdout)
    unit = sine(HERTZ, RATE, 1)
    return f"{snr(samples, unit * np.dot(samples, unit) / np.dot(unit, unit)):.1f} dB"


def discard(words: list[str]) -> None:
    subprocess.run(words, stdout=subprocess.DEVNULL, check=True)


def race(commands: list[list[str]], rounds: int) -> list[float]:
    return times_in_turns([partial(discard, words) for words in commands], rounds)


def compare(hours: int, peer: Command, reach: float | None, rounds: int) -> Row:
    mine, theirs = race([ours(hours * HOUR), peer(hours * HOUR)], rounds)
    beside = f"{peer.__name__}: {ms(theirs)}, {decibels(peer)}"
    return Row(
        f"`isine tone`, {hours} h", f"{ms(mine)}, {decibels(ours)}", beside, theirs / mine, reach
    )


def rows() -> Iterator[Row]:
    yield compare(10, libmvec, None, 9)
    yield compare(1, libmvec, None, 31)
    yield compare(1, sox, 100, 3)
    yield compare(1, ffmpeg, None, 3)

    mine, theirs = race([ours(1), libmvec(1)], 51)
    yield Row("`isine tone`, 1 s: start-up", ms(mine), f"libmvec: {ms(theirs)}", theirs / mine)
    for flags in ("--channels 2", "--encoding s32", "--encoding s24", "--frequency 1500"):
        other, plain = race([ours(HOUR, flags), ours(HOUR)], 5)
        yield Row(
            f"Time for 1 h with `{flags}` added", ms(other), f"without: {ms(plain)}", other / plain
        )
