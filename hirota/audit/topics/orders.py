"""Theorems 3.2 and 4.2 on a moving periodic wave, and a path on which τ⁴/h grows."""

import warnings
from collections.abc import Iterator

import pandas as pd

from hirota import AccuracyWarning, convergence
from hirota.audit.claims import Claim, Finding, listed, rate_claim, with_orders
from hirota.audit.mollifier import critical_lambda, modified_scheme
from hirota.audit.subjects import moving_wave

PATH = (6, 8, 12, 16)
GRIDS: dict[str, tuple[int | list[int], int | list[int]]] = {  # The steps and the points.
    "tau": ([16, 32, 64, 128], 8192),
    "h": (4000, [32, 64, 128, 256]),
    "path": (list(PATH), [steps**7 // 1024 for steps in PATH]),
    "modified": ([80, 160, 320, 640], [1280, 2560, 5120, 10240]),
}


def measure(part: str) -> pd.DataFrame:
    problem = moving_wave()
    method = modified_scheme(critical_lambda(problem)) if part == "modified" else "zouraris"
    with warnings.catch_warnings(action="ignore", category=AccuracyWarning):
        frame = convergence(problem, *GRIDS[part], method=method)
    tau = problem.final_time / frame["steps"]
    h = (problem.domain[1] - problem.domain[0]) / frame["points"]
    refined = frame["points" if part == "h" else "steps"]
    frame = frame.assign(series=part, refined=refined, tau4_over_h=tau**4 / h)
    return frame[["series", "steps", "points", "refined", "tau4_over_h", "h1_error"]]


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    """On the finest grids, round-off reaches the error's later digits."""
    rounded = rows["h1_error"].map("{:.2e}".format).astype(float)
    return with_orders(rows.assign(h1_error=rounded), "refined", "h1_error")


def judge(table: pd.DataFrame) -> Iterator[Claim | Finding]:
    claim = "With λ = λ_c, the modified scheme's error is O(τ² + h²) in the discrete H¹ norm"
    yield rate_claim("Theorem 3.2, (3.18)", claim, table, ("modified", 2, "on the moving wave"))
    claim = "The error is O(τ² + h²) in the discrete H¹ norm, on the moving wave"
    bounds = ("tau", 2, "in τ alone"), ("h", 2, "in h alone")
    yield rate_claim("Theorem 4.2, (4.4)", claim, table, *bounds)
    path = table[table["series"] == "path"]
    yield Finding(
        "The H¹ rates along a path on which τ⁴/h grows",
        f"As τ⁴/h takes the values {listed(path['tau4_over_h'], '.0f')}, the H¹ rates in τ are "
        f"{listed(path['order'].dropna())}.",
    )
