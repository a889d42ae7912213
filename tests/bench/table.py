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
    aim: float | None = None  # beyond the reach. Falling short of it is shown, and is no failure

    def falls_short_of(self, goal: float | None) -> bool:
        if goal is None:
            return False
        return self.ratio > goal if self.is_ceiling else self.ratio < goal

    def is_missed(self) -> bool:
        return self.falls_short_of(self.reach)

    def __str__(self) -> str:
        target = "" if self.reach is None else f"{'≤' if self.is_ceiling else '≥'} {self.reach:g}"
        target += " **missed**" * self.is_missed()
        if self.aim is not None:
            target += f"; aim {self.aim:.3g}" + ", not reached" * self.falls_short_of(self.aim)
        ratio = f"{self.ratio:.0f}" if self.ratio >= 100 else f"{self.ratio:.2f}"
        return f"| {' | '.join([self.work, self.ours, self.peer, ratio, target])} |"


HEADER = "| Work | isine | Beside | Ratio | Target |\n|---|---|---|--:|---|"


def seconds_of(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def in_turns(measures: list[Callable[[], float]], rounds: int) -> list[float]:
    """The median of each, so that a change in the machine's mood falls on all alike."""
    results = [[measure() for measure in measures] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*results)]


def middle_round(pairs: list[tuple[float, float]]) -> tuple[float, float]:
    """The pair whose ratio is the median, for figures that drift by more than they differ."""
    return sorted(pairs, key=lambda pair: pair[0] / pair[1])[len(pairs) // 2]


def times_in_turns(actions: list[Callable[[], object]], rounds: int) -> list[float]:
    def timed(action: Callable[[], object]) -> Callable[[], float]:
        return lambda: seconds_of(action)

    return in_turns([timed(action) for action in actions], rounds)


def ms(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 1 else f"{seconds:.3g} s"
