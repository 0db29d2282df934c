"""Timing in turns, so that a machine's moods fall on all contestants alike."""

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass(frozen=True)
class Result:
    work: str
    value: float
    source: str
    least: float | None = None
    most: float | None = None

    @property
    def met(self) -> bool:
        return (self.least or 0) <= self.value <= (self.most or self.value)

    def __str__(self) -> str:
        required = f"≥ {self.least:g}" if self.least else f"≤ {self.most:g}" if self.most else ""
        verdict = "" if self.met else " MISSED"
        return f"| {self.work} | {self.value:.3g}{verdict} | {required} | {self.source} |"


def race(*contestants: Callable[[], object], rounds: int = 5) -> list[float]:
    """The least time of each, in seconds."""
    best = [float("inf")] * len(contestants)
    for _ in range(rounds):
        for i, contestant in enumerate(contestants):
            start = time.perf_counter()
            contestant()
            best[i] = min(best[i], time.perf_counter() - start)
    return best
