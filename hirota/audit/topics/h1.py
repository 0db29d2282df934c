"""Theorem 4.2: second order in the discrete H¹ norm."""

import warnings
from collections.abc import Iterator

import pandas as pd

from hirota import AccuracyWarning, convergence
from hirota.audit import EXPERIMENTS
from hirota.audit.claims import Claim, Finding, listed, rate_claim
from hirota.audit.subjects import paper, soliton


def measure(part: str) -> pd.DataFrame:
    """The solitons go one grid beyond Table 3. The wide one has the same h on twice the domain."""
    case, wide = paper()[part.removesuffix("_wide")], part.endswith("_wide")
    nu, steps = list(case.steps), list(case.steps.values())
    if part.startswith("soliton"):
        nu, steps = [*nu, 2 * nu[-1]], [*steps, 2 * steps[-1]]
    problem, points = (soliton(half_width=40), [2 * j for j in nu]) if wide else (case.problem, nu)
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        frame = convergence(problem, steps, points)
    frame = frame.assign(series=part, nu=nu, order=frame["h1_rate"])
    return frame[["series", "nu", "max_error", "rate", "h1_error", "order"]]


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.round({"rate": 3, "order": 3})


def judge(table: pd.DataFrame) -> Iterator[Claim | Finding]:
    claim = "The error is O(τ² + h²) in the discrete H¹ norm, on the plane waves of Tables 1 and 2"
    bounds = [(name, 2, f"for `{name}`") for name in EXPERIMENTS if name != "soliton"]
    yield rate_claim("Theorem 4.2, (4.4)", claim, table, *bounds)
    last = table.groupby("series")["order"].agg(lambda rates: listed(rates.tail(3), ".3f"))
    yield Finding(
        "The H¹ rates of Table 3's soliton, continued by one grid",
        f"The last three H¹ rates are {last['soliton']} on [−20, 20], and "
        f"{last['soliton_wide']} on [−40, 40].",
    )
