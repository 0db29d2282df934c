"""Errors and experimental orders of convergence."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from hirota.analysis.measure import Measured


def rates(series: pd.Series, nu: pd.Series, error: pd.Series) -> pd.Series:
    """log(E₁/E₂) / log(ν₂/ν₁) from each row of a series to the next. An error of zero has none."""
    rise, run = (v.where(v > 0).map(np.log).groupby(series).diff() for v in (error, nu))
    return -rise / run


def rate_table(rows: Sequence[Measured]) -> pd.DataFrame:
    """One row for each run, in the order given: experiment by experiment, with ν increasing."""
    frame = pd.DataFrame(rows)
    for error, name in (("max_error", "rate"), ("h1_error", "h1_rate")):
        column = rates(frame["experiment"], frame["nu"], frame[error])
        frame.insert(list(frame).index(error) + 1, name, column)
    return frame
