"""Section 3.4: the truncation errors η⁰ and ηⁿ, in the discrete W^{1,∞} norm."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hirota.audit.claims import Claim, Row, last_orders, near, with_orders
from hirota.audit.subjects import HIROTA, moving_wave
from hirota.numerics.grid import Field, Grid, squared
from hirota.numerics.step import spatial_operator

POINTS, TINY = 256, 1e-5  # A step that short adds nothing to the truncation error.


def truncation(grid: Grid, t: float, tau: float) -> Field:
    """What is left of the step at time t when the exact solution is put into it."""
    phi, before = moving_wave().exact, t - tau if t else 0
    assert phi is not None
    old, now, new = (np.asarray(phi(time, grid.x)) for time in (before, t, t + tau))
    slope = spatial_operator(HIROTA, grid, squared(now), (new + old) / 2)
    return np.asarray((new - old) / (t + tau - before) - slope)


def measure(part: str) -> Iterator[Row]:
    """The part due to τ is what remains after taking away the limit τ → 0 on the same grid."""
    problem = moving_wave()
    for which, times in (("first", [0.0]), ("later", [1.0, 2.0, 3.0, 4.0])):
        for count in (32, 64, 128, 256):
            grid, errors = Grid(problem.domain, count if part == "h" else POINTS), []
            for t in times:
                eta = truncation(grid, t, TINY)
                if part == "tau":
                    eta -= truncation(grid, t, problem.final_time / count)
                errors.append(grid.w1_norm(eta))
            error = float(f"{max(errors):.2e}")
            yield {"series": f"{which}_{part}", "refined": count, "error": error}


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    return with_orders(rows.sort_values("series", kind="stable"), "refined", "error")


def judge(table: pd.DataFrame) -> Iterator[Claim]:
    o = last_orders(table)
    yield Claim(
        "The truncation error is O(τ + h²) in the first step and O(τ² + h²) later",
        near([o["first_tau"]], 1) and near([o["first_h"], o["later_tau"], o["later_h"]], 2),
        f"orders {o['first_tau']:.2f} in τ and {o['first_h']:.2f} in h, "
        f"then {o['later_tau']:.2f} and {o['later_h']:.2f}",
        "within 0.1 of 1, 2, 2 and 2",
    )
