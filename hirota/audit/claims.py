"""The paper's claims with their verdicts, and our own findings, which are only measurements."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from importlib import import_module
from typing import Any

import pandas as pd

from hirota.analysis.rates import rates

Row = dict[str, Any]
ROUND_OFF = 1e-12  # Anything smaller is shown as this, so that it is the same on every machine.
MARGIN = 0.1  # An order is a limit, so a rate between two grids may fall a little short of it.


@dataclass(frozen=True)
class Claim:
    source: str  # Where the paper states it, with the number of an equation.
    claim: str
    holds: bool
    evidence: str
    criterion: str

    @property
    def verdict(self) -> str:
        return "confirmed" if self.holds else "FAILS"


@dataclass(frozen=True)
class Finding:
    claim: str  # What was measured.
    evidence: str
    verdict, criterion, source = "measured", "", ""


def claims_table(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """From each topic's table: the claims in the order of their equations, then the findings."""
    frame = pd.DataFrame(
        (r.claim, r.verdict, r.evidence, r.criterion, f"tables/audit/{topic}.csv", r.source)
        for topic, table in tables.items()
        for r in import_module(f"hirota.audit.topics.{topic}").judge(table)
    ).set_axis(["claim", "verdict", "evidence", "criterion", "table", "source"], axis=1)
    numbers = frame["source"].str.extract(r"\((?P<section>\d)\.(?P<number>\d+)").astype(float)
    return frame.loc[numbers.sort_values(["section", "number"]).index].reset_index(drop=True)


def rate_claim(
    source: str, claim: str, table: pd.DataFrame, *bounds: tuple[str, int, str]
) -> Claim:
    """Each bound is a series, the order that the paper implies for it, and words that name it."""
    last = dict(zip(table["series"], table["order"], strict=True))
    found = "; ".join(f"{last[series]:.2f} {words}" for series, _, words in bounds)
    least = listed(dict.fromkeys(order - MARGIN for _, order, _ in bounds), ".1f")
    holds = all(last[series] >= order - MARGIN for series, order, _ in bounds)
    return Claim(source, claim, holds, f"Last rate: {found}.", f"Last rate at least {least}.")


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    """For a topic whose rows are its table as they stand."""
    return rows


def with_orders(frame: pd.DataFrame, count: str, error: str) -> pd.DataFrame:
    """Adds the rate from each row of a series to the next."""
    return frame.assign(order=rates(frame["series"], frame[count], frame[error]).round(3))


def listed(values: Iterable[float], spec: str = ".2f") -> str:
    *others, last = [format(value, spec) for value in values] or ["none"]
    return f"{', '.join(others)} and {last}" if others else last
