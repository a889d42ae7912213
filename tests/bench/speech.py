"""The voice beside flite's own vocoder: on the same tracks, and in the whole command."""

from collections.abc import Iterator

from support import flite
from support.program import BUILD, run

from .table import Row, ms, times_in_turns

TEXT = " ".join(flite.SENTENCES[:2])
# Of each kernel: its label, and the ratios that it must reach and aims for.
KERNELS = {
    "avx512": ("AVX-512", None, None),
    "avx2": ("AVX2", 4, 10),
    "portable": ("portable", 1.5, 3),
}


def race(voice: str) -> dict[str, float]:
    """Milliseconds for a second of speech, by contender, as speech_race.c times them."""
    lines = run(flite.built(BUILD / "speech/race"), voice, TEXT).stdout.decode().splitlines()
    return {name: float(cost) for name, cost in map(str.split, lines)}


def command_row(voice: str, sentences: int, rounds: int) -> Row:
    flite.built(flite.ADAPTER)
    text = " ".join(flite.SENTENCES[:sentences])
    command = ["flite", "-voice", voice, "-t", text, "-o", "/dev/null"]
    ours, own = times_in_turns(
        [lambda: run(*command, env=flite.PRELOADED), lambda: run(*command)], rounds
    )
    work = f"flite command, {sentences} sentences, {voice}"
    return Row(work, ms(ours), f"flite alone: {ms(own)}", own / ours)


def rows() -> Iterator[Row]:
    races = {voice: race(voice) for voice in flite.VOICES}
    for kernel, (label, reach, aim) in KERNELS.items():
        for voice, costs in races.items():
            if kernel in costs:
                work = f"A second of speech, {voice}, {label}"
                peer = f"flite's vocoder: {costs['flite']:.3g} ms"
                ratio = costs["flite"] / costs[kernel]
                yield Row(work, f"{costs[kernel]:.3g} ms", peer, ratio, reach, aim=aim)
    for voice in flite.VOICES:
        yield command_row(voice, sentences=2, rounds=21)
        yield command_row(voice, sentences=40, rounds=5)
