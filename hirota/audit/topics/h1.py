"""Theorem 4.2: second order in the discrete H¹ norm."""

from collections.abc import Iterator

import pandas as pd

from hirota.audit.claims import Claim, Row, last_orders, listed, near, with_orders
from hirota.audit.subjects import paper, run, soliton


def measure(part: str) -> Iterator[Row]:
    """The wide domain is twice as long, with the same h and τ."""
    wide = part == "soliton_wide"
    case = paper()["soliton" if wide else part]
    problem = soliton(half_width=40) if wide else case.problem
    for nu, steps in case.steps.items():
        result = run(problem, steps, 2 * nu if wide else nu)
        yield {"series": part, "nu": nu, "max_error": result.max_error, "h1_error": result.h1_error}


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    table = with_orders(rows, "nu", "h1_error")
    table.insert(3, "rate", with_orders(rows, "nu", "max_error")["order"])
    return table


def judge(table: pd.DataFrame) -> Iterator[Claim]:
    orders = last_orders(table)
    narrow = orders.pop("soliton")
    yield Claim(
        "The error is of second order in the discrete H¹ norm",
        near(orders.values(), 2),
        f"last rates {listed(orders.values())} for the plane waves and the soliton on [−40, 40]",
        "each within 0.1 of 2",
    )
    yield Claim(
        "Table 3's H¹ rate falls only because the soliton's tail is cut off",
        near([narrow], 1) and near([orders["soliton_wide"]], 2),
        f"last rate {narrow:.3f} on [−20, 20] and {orders['soliton_wide']:.3f} on [−40, 40]",
        "within 0.1 of 1, and of 2",
    )
