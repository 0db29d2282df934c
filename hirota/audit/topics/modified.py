"""Section 3's modified scheme beside the paper's scheme, level by level."""

from collections.abc import Iterator

import pandas as pd

from hirota.audit import EXPERIMENTS
from hirota.audit.claims import ROUND_OFF, Claim, Row, listed, size
from hirota.audit.mollifier import critical_lambda, modified_levels
from hirota.audit.subjects import levels, paper, soliton
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import max_norm
from hirota.numerics.problem import Problem

SMALL = (0.001, 0.002, 0.004, 0.008, 0.012, 0.016, 0.02, 0.024, 0.028, 0.04)


def beside(series: str, problem: Problem, steps: int, points: int, lam: float) -> Row:
    """`distance` is from Φ to the exact solution, and `gap` from Φ to S(λ)."""
    d, gap, distance, parting = Discretization(problem, steps, points), 0.0, 0.0, None
    assert d.exact is not None
    for n, (level, other) in enumerate(zip(levels(d), modified_levels(d, lam), strict=True)):
        gap = max(gap, max_norm(other - level))
        if n < steps:  # The last level is never mollified.
            distance = max(distance, d.grid.w1_norm(level - d.exact(d.time(n))))
        if parting is None and gap > ROUND_OFF:
            parting = d.time(n)
    return {
        "series": series,
        "nu": points,
        "lambda": float(f"{lam:.4g}"),
        "tau_c1_lambda2": float(f"{d.tau * 27 * abs(problem.equation.alpha) * lam**2:.3g}"),
        "distance": float(f"{distance:.3g}"),
        "gap": float(f"{gap:.3g}") if gap > ROUND_OFF else 0.0,
        "parting_time": parting,
    }


def measure(part: str) -> Iterator[Row]:
    if part == "small_lambda":
        yield from (beside(part, soliton(), 400, 200, lam) for lam in SMALL)
    elif part == "break_up":
        problem = soliton(amplitude=1)
        for lam in (0.25, 0.5, 1, 1.3, critical_lambda(problem)):
            yield beside(part, problem, 1600, 800, lam)
    else:
        case = paper()[part]
        lam = critical_lambda(case.problem)
        yield from (beside(part, case.problem, n, nu, lam) for nu, n in case.steps.items())


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    return rows


def judge(table: pd.DataFrame) -> Iterator[Claim]:
    own = table[table["series"].isin(EXPERIMENTS)]
    yield Claim(
        "With λ = λ_c the modified scheme is the paper's scheme, on the paper's experiments",
        bool((own["gap"] == 0).all()),
        f"the largest difference over all levels of {len(own)} runs is {size(own['gap'].max())}",
        f"at most {ROUND_OFF:g}",
    )
    small = table[table["series"] == "small_lambda"]
    broken = table[table["series"] == "break_up"]
    after = broken[broken["gap"] > 0]
    parted, beyond = table["gap"] > 0, table["distance"] > table["lambda"]
    yield Claim(
        "It departs from the paper's scheme when that strays further than λ from the solution",
        bool((parted == beyond).all() and small["gap"].any() and len(after)),
        f"on Table 3's coarsest grid, whose distance is {small['distance'].max():.3f}, it departs "
        f"for λ ≤ {small['lambda'][small['gap'] > 0].max():g}; with A = 1, whose break-up "
        f"reaches {broken['distance'].max():.2f}, at t = {listed(after['parting_time'], '.1f')} "
        f"for λ = {listed(after['lambda'], 'g')}; λ_c is {broken['lambda'].max():g} there",
        "in exactly the runs whose distance exceeds λ",
    )
