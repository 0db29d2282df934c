"""What a topic gives back, and the few things that all topics need to judge it."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from hirota.analysis.rates import rates

Row = dict[str, Any]
ROUND_OFF = 1e-12  # Anything smaller is shown as this, so that it is the same on every machine.


@dataclass(frozen=True)
class Claim:
    claim: str
    holds: bool
    evidence: str
    criterion: str

    @property
    def verdict(self) -> str:
        return "confirmed" if self.holds else "FAILS"


def with_orders(frame: pd.DataFrame, count: str, error: str) -> pd.DataFrame:
    """Adds the order from each row of a series to the next."""
    return frame.assign(order=rates(frame["series"], frame[count], frame[error]).round(3))


def last_orders(table: pd.DataFrame) -> dict[str, float]:
    """The order of each series on its finest grids."""
    return dict(zip(table["series"], table["order"], strict=True))


def near(orders: Iterable[float], expected: float) -> bool:
    return all(abs(order - expected) <= 0.1 for order in orders)


def listed(values: Iterable[float], spec: str = ".2f") -> str:
    return ", ".join(format(value, spec) for value in values)


def size(value: float) -> str:
    return f"at most {ROUND_OFF:g}" if value <= ROUND_OFF else f"{value:.1e}"
