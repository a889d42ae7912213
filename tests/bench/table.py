"""The rows of the one table, and timing in turns."""

import statistics
import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Row:
    work: str
    ours: str
    peer: str
    ratio: float
    reach: float | None = None
    is_ceiling: bool = False  # the ratio must stay below the reach, not above

    def is_missed(self) -> bool:
        if self.reach is None:
            return False
        return self.ratio > self.reach if self.is_ceiling else self.ratio < self.reach

    def __str__(self) -> str:
        reach = "" if self.reach is None else f"{'≤' if self.is_ceiling else '≥'} {self.reach:g}"
        ratio = f"{self.ratio:.0f}" if self.ratio >= 100 else f"{self.ratio:.2f}"
        cells = [self.work, self.ours, self.peer, ratio, reach + " **missed**" * self.is_missed()]
        return f"| {' | '.join(cells)} |"


HEADER = "| Work | isine | Beside | Ratio | Target |\n|---|---|---|--:|---|"


def seconds_of(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def in_turns(measures: list[Callable[[], float]], rounds: int) -> list[float]:
    """The median of each, so that a change in the machine's mood falls on all alike."""
    results = [[measure() for measure in measures] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*results)]


def times_in_turns(actions: list[Callable[[], object]], rounds: int) -> list[float]:
    def timed(action: Callable[[], object]) -> Callable[[], float]:
        return lambda: seconds_of(action)

    return in_turns([timed(action) for action in actions], rounds)


def ms(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"
