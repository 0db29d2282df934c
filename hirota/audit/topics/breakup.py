"""Table 3's problem with twice the amplitude, under the paper's scheme and under `midpoint`."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hirota.audit.claims import Claim, Row, last_orders, listed, near, with_orders
from hirota.audit.subjects import run, soliton

LOST = 0.5


def measure(part: str) -> Iterator[Row]:
    for method in ("zouraris", "midpoint"):
        for nu in (400, 800, 1600, 3200):
            result = run(soliton(amplitude=1), 2 * nu, nu, method)
            lost = result.times[np.asarray(result.error_history) > LOST]
            yield {
                "series": method,
                "nu": nu,
                "max_error": result.max_error,
                "lost_at": lost[0] if lost.size else None,
                "flags": " ".join(result.warning_kinds),
            }


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    return with_orders(rows, "nu", "max_error")


def judge(table: pd.DataFrame) -> Iterator[Claim]:
    times, order = table["lost_at"][table["series"] == "zouraris"], last_orders(table)["midpoint"]
    yield Claim(
        "With A = 1 in Table 3, a finer grid only delays the break-up, and `midpoint` has none",
        bool(times.notna().all() and times.is_monotonic_increasing and near([order], 2)),
        f"the error passes {LOST} at t = {listed(times)} for ν = 400 to 3200; "
        f"`midpoint` converges at order {order:.2f}",
        "lost by T on every grid, later on each; the order within 0.1 of 2",
    )
