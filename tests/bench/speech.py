"""The voice beside flite's own vocoder: on the same tracks, and in the whole command."""

from collections.abc import Iterator

from support import flite
from support.program import BUILD, run

from .table import Row, ms, times_in_turns

TEXT = " ".join(flite.SENTENCES[:4])
KERNELS = {"avx512": ("AVX-512", None), "avx2": ("AVX2", 4), "portable": ("portable", 1.5)}


def race(voice: str) -> dict[str, float]:
    """Milliseconds for a second of speech, by contender: tests/speech/race.c does the timing."""
    lines = run(flite.built(BUILD / "speech/race"), voice, TEXT).stdout.decode().splitlines()
    return {name: float(cost) for name, cost in map(str.split, lines)}


def command_row(voice: str) -> Row:
    flite.built(flite.ADAPTER)
    command = ["flite", "-voice", voice, "-t", TEXT, "-o", "/dev/null"]
    ours, own = times_in_turns(
        [lambda: run(*command, env=flite.PRELOADED), lambda: run(*command)], 9
    )
    return Row(f"flite command, {voice}", ms(ours), f"flite alone: {ms(own)}", own / ours, 2)


def rows() -> Iterator[Row]:
    races = {voice: race(voice) for voice in flite.VOICES}
    for kernel, (label, reach) in KERNELS.items():
        for voice, costs in races.items():
            if kernel in costs:
                ours, own = costs[kernel], costs["flite"]
                work = f"A second of speech, {voice}, {label}"
                yield Row(
                    work, f"{ours:.3g} ms", f"flite's vocoder: {own:.3g} ms", own / ours, reach
                )
    for voice in flite.VOICES:
        yield command_row(voice)
