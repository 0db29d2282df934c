"""How much round-off changes the error on the finest grids, if each step is solved plainly."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from hirota.audit.claims import Finding, Row
from hirota.audit.claims import summarise as summarise
from hirota.audit.subjects import paper, run
from hirota.audit.woodbury import WoodburySolver, plain_scheme
from hirota.numerics.linear.lapack import CyclicSolver


def measure(part: str) -> Iterator[Row]:
    name, points = part.split("-")
    case, nu = paper()[name], int(points)
    methods = "zouraris", plain_scheme(WoodburySolver(nu)), plain_scheme(CyclicSolver(nu))
    errors = np.array([run(case.problem, case.steps[nu], nu, m).max_error for m in methods])
    natural, folded = map(decade, abs(errors[1:] / errors[0] - 1))
    yield {"experiment": name, "nu": nu, "natural_order": natural, "folded_order": folded}


def decade(value: float) -> str:
    """Round-off differs from one processor to the next, so only its decade is kept."""
    low = math.floor(math.log10(max(value, 1e-16)))
    return f"1e{low} to 1e{low + 1}"


def judge(table: pd.DataFrame) -> Iterator[Finding]:
    ends = sorted(" to ".join(table["natural_order"]).split(" to "), key=float)
    yield Finding(
        "The effect of round-off on the finest grids of Tables 1 and 2",
        f"Plain banded elimination changes the error by {ends[0]} to {ends[-1]} of its size.",
    )
