"""The time at which Table 3's soliton breaks up, with a larger amplitude or over a longer time."""

from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from hirota import Run
from hirota.audit.claims import Finding, Row, listed, with_orders
from hirota.audit.subjects import run, soliton

LOST, LONG = 0.5, 600  # The error that counts as a break-up, and the final time of the long runs.


def watched(series: str, result: Run) -> Row:
    lost = result.times[np.asarray(result.error_history) > LOST]
    chaotic = lost.size and result.times[-1] == LONG  # Its error would depend on the machine.
    return {
        "series": series,
        "nu": result.points,
        "max_error": None if chaotic else result.max_error,
        "lost_at": lost[0] if lost.size else None,
        "flags": " ".join(result.warning_kinds),
    }


def measure(part: str) -> Iterator[Row]:
    if part == "long":
        for a, nu in product((0.5, 0.55), (800, 1600)):
            yield watched(f"long_{a}", run(soliton(a, final_time=LONG), 15 * nu, nu))
    else:
        for method, nu in product(("zouraris", "midpoint"), (400, 800, 1600, 3200)):
            yield watched(method, run(soliton(amplitude=1), 2 * nu, nu, method))


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    return with_orders(rows, "nu", "max_error")


def judge(table: pd.DataFrame) -> Iterator[Finding]:
    fate = {
        name: f"breaks up at t = {listed(lost['lost_at'], 'g')} for J = {listed(lost['nu'], 'd')}"
        if len(lost := rows.dropna(subset="lost_at"))
        else "does not break up"
        for name, rows in table.groupby("series")
    }
    yield Finding(
        "The break-up of Table 3's soliton with A = 1",
        f"Under the paper's scheme the soliton {fate['zouraris']}. Under `midpoint` it "
        f"{fate['midpoint']}.",
    )
    yield Finding(
        f"Table 3's soliton up to T = {LONG}",
        f"The soliton with A = 0.55 {fate['long_0.55']}. The paper's, with A = 0.5, "
        f"{fate['long_0.5']} in that time.",
    )
