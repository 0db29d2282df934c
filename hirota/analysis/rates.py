"""Errors and experimental orders of convergence."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from hirota.analysis.measure import Measured


def rate(nu: pd.Series, error: pd.Series) -> pd.Series:
    """log(E₁/E₂) / log(ν₂/ν₁) from each row to the next. An error of zero has none."""
    return -error.where(error > 0).map(np.log).diff() / nu.map(np.log).diff()


def rate_table(rows: Sequence[Measured]) -> pd.DataFrame:
    """One row for each run, in the order given: experiment by experiment, with ν increasing."""
    frame = pd.DataFrame(rows)
    for error, name in (("max_error", "rate"), ("h1_error", "h1_rate")):
        blocks = frame.groupby("experiment", sort=False)
        rates = pd.concat(rate(block["nu"], block[error]) for _, block in blocks)
        frame.insert(list(frame).index(error) + 1, name, rates)
    return frame
