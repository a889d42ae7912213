"""Today's service beside the latest release, and heavy requests beside long downloads."""

import os
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

import numpy as np

from support import recognition
from support.program import ISINE, RELEASES, Server, isine
from support.signals import to_wav, wav

from .command import HOUR, discard, ours, race
from .table import Row, middle_round, ms, seconds_of
from .throughput import CORES, pinned_server, requests_per_second

RELEASED = RELEASES[-1] / "build/isine"
TONE = "/tone?frequency=440"
LOSE_AT_MOST = 0.85

Measure = Callable[[], float]


def curl(server: Server, target: str) -> list[str]:
    """On the core that the server does not have."""
    words = ["curl", "-sSf", "--noproxy", "*", server.url + target]
    return ["taskset", "-c", CORES[1], *words]


def beside(
    work: str, measures: list[Measure], rounds: int, reach: float | None = LOSE_AT_MOST
) -> Row:
    """The measures give today's seconds, and the release's."""
    today, released = middle_round([(measures[0](), measures[1]()) for _ in range(rounds)])
    return Row(work, ms(today), f"the release: {ms(released)}", released / today, reach)


def timed(words: list[str]) -> Measure:
    return partial(seconds_of, partial(discard, words))


def tones(servers: list[Server]) -> Iterator[Row]:
    def seconds_each(server: Server) -> float:
        with tempfile.TemporaryDirectory() as folder:
            return 1 / requests_per_second(server.port, 1, Path(folder))

    downloads = [timed(curl(each, f"{TONE}&duration=1h")) for each in servers]
    yield beside("A 1 h tone over HTTP", downloads, 31)
    yield beside("A 1 s tone over HTTP", [partial(seconds_each, each) for each in servers], 15)


def speech(servers: list[Server]) -> Iterator[Row]:
    samples = np.concatenate([wav(data) for _, data, _ in recognition.recordings()])
    recording = to_wav(samples[: 10 * recognition.RATE], recognition.RATE)
    tracks = isine("analyze", "-", input=recording).stdout

    def play(server: Server, rate: int) -> float:
        return seconds_of(lambda: server.post(f"/partials?sample_rate={rate}", tracks).audio())

    for rate in (16000, 48000):
        work = f"`/partials`, 10 s of speech at {rate // 1000} kHz"
        yield beside(work, [partial(play, each, rate) for each in servers], 41)


def commands() -> Iterator[Row]:
    for flags in ("", " --encoding s24"):
        words = ours(HOUR, flags)
        measures = [timed(words), timed([str(RELEASED), *words[1:]])]
        yield beside(f"`isine tone{flags}`, 1 h", measures, 21, reach=None)


@contextmanager
def two_long_downloads(server: Server) -> Iterator[None]:
    """Each asks for a thousand tones of an hour, and is ended long before it has them."""
    command = curl(server, f"{TONE}.[1-1000]&duration=1h")
    with ExitStack() as stack:
        clients = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(2)]
        for client in clients:
            stack.enter_context(client)
            stack.callback(client.kill)
        time.sleep(0.2)
        yield
        assert all(client.poll() is None for client in clients)


def under_downloads(servers: list[Server]) -> Iterator[Row]:
    def flac(server: Server) -> float:
        return race([curl(server, f"{TONE}&duration=5min&format=flac")], 3)[0]

    def health(server: Server) -> float:
        return statistics.median(seconds_of(lambda: server.get("/healthz")) for _ in range(300))

    alone = flac(servers[0])
    with two_long_downloads(servers[0]):
        crowded = flac(servers[0])
    work = "Time for a FLAC beside two long downloads, on one core"
    yield Row(work, ms(crowded), f"alone: {ms(alone)}", crowded / alone, 6, is_ceiling=True)

    def crowded_health(server: Server) -> float:
        with two_long_downloads(server):
            return health(server)

    work = "`/healthz` beside two long downloads, on one core"
    yield beside(work, [partial(crowded_health, each) for each in servers], 5)


def rows() -> Iterator[Row]:
    everywhere = os.sched_getaffinity(0)
    with pinned_server(CORES[0], ISINE) as today, pinned_server(CORES[0], RELEASED) as released:
        os.sched_setaffinity(0, {int(CORES[1])})
        try:
            yield from tones([today, released])
            yield from speech([today, released])
            yield from under_downloads([today, released])
        finally:
            os.sched_setaffinity(0, everywhere)
    yield from commands()
