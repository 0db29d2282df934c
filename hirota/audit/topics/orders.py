"""The bound τ² + h², term by term, and the condition that τ⁴/h be small."""

from collections.abc import Iterator

import pandas as pd

from hirota.audit.claims import Claim, Row, last_orders, listed, near, with_orders
from hirota.audit.subjects import moving_wave, run

GRIDS = {
    "tau": [(steps, 8192) for steps in (16, 32, 64, 128)],
    "h": [(4000, points) for points in (32, 64, 128, 256)],
    "path": [(steps, steps**4 // 4096) for steps in (48, 64, 96, 128)],
}


def measure(part: str) -> Iterator[Row]:
    problem = moving_wave()
    for steps, points in GRIDS[part]:
        tau, h = problem.final_time / steps, (problem.domain[1] - problem.domain[0]) / points
        yield {
            "series": part,
            "steps": steps,
            "points": points,
            "refined": points if part == "h" else steps,
            "tau4_over_h": tau**4 / h,
            "h1_error": run(problem, steps, points).h1_error,
        }


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    return with_orders(rows, "refined", "h1_error")


def judge(table: pd.DataFrame) -> Iterator[Claim]:
    orders = last_orders(table)
    yield Claim(
        "The bound is τ² + h²: second order in each alone",
        near([orders["tau"], orders["h"]], 2),
        f"orders {orders['tau']:.2f} in τ and {orders['h']:.2f} in h, on a moving dn wave",
        "each within 0.1 of 2",
    )
    path = table[table["series"] == "path"]
    yield Claim(
        "The error still falls as τ² along a path on which τ⁴/h does not shrink",
        near([orders["path"]], 2),
        f"orders {listed(path['order'].dropna())} with τ⁴/h = {path['tau4_over_h'].min():.3f}",
        "the last within 0.1 of 2",
    )
