"""Section 3.4: the truncation errors η⁰ and ηⁿ, in the discrete W^{1,∞} norm."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hirota.audit.claims import Claim, Row, rate_claim, with_orders
from hirota.audit.subjects import HIROTA, moving_wave
from hirota.numerics.grid import Field, Grid, squared
from hirota.numerics.linear.step import spatial_operator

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
    for source, step, order, claim in (
        ("(3.16)", "first", 1, "The truncation error of the first step is O(τ + h²)"),
        ("(3.17)", "later", 2, "The truncation error of every later step is O(τ² + h²)"),
    ):
        bounds = (f"{step}_tau", order, "in τ"), (f"{step}_h", 2, "in h")
        yield rate_claim(f"Section 3.4, {source}", claim, table, *bounds)
