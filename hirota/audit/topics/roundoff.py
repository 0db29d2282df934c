"""The four printed errors that differ on the finest grids, and the round-off of a solve for v."""

import math
from collections.abc import Iterator
from typing import Any

import pandas as pd

from hirota.analysis.comparison import read_printed
from hirota.audit.claims import Claim, Row
from hirota.audit.subjects import paper, run
from hirota.audit.woodbury import WoodburySolver, errors_solving_for_v
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import max_norm
from hirota.numerics.lapack import CyclicSolver
from hirota.paper import PRINTED

SOLVERS: dict[str, Any] = {"natural_order": WoodburySolver, "folded_order": CyclicSolver}


def measure(part: str) -> Iterator[Row]:
    name, points = part.split("-")
    case, nu = paper()[name], int(points)
    true = run(case.problem, case.steps[nu], nu).max_error or math.nan
    printed = read_printed(PRINTED).set_index(["experiment", "nu"])["error"]
    errors = {"printed": printed[name, nu]}
    for order, solver in SOLVERS.items():
        d = Discretization(case.problem, case.steps[nu], nu)
        errors[order] = max(map(max_norm, errors_solving_for_v(d, solver(nu))))
    yield {"experiment": name, "nu": nu} | {key: abs(e / true - 1) for key, e in errors.items()}


def decade(value: float) -> str:
    """Round-off differs from one processor to the next, so only its decade is kept."""
    low = math.floor(math.log10(max(value, 1e-16)))
    return f"1e{low} to 1e{low + 1}"


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.assign(
        printed=rows["printed"].map("{:.1e}".format),
        alike=(rows["natural_order"] / rows["printed"]).between(0.1, 10),
        **{order: rows[order].map(decade) for order in SOLVERS},
    )


def judge(table: pd.DataFrame) -> Iterator[Claim]:
    yield Claim(
        "The four printed errors that differ on the finest grids do so by round-off's size",
        bool(table["alike"].all()),
        f"a banded solve for v moves {table['alike'].sum()} of the {len(table)} by a like amount",
        "within a factor of 10 of the printed value's difference",
    )
