"""Proposition 4.1: the modified scheme of Section 3 beside the paper's scheme, level by level."""

from collections.abc import Iterator

import pandas as pd

from hirota import Problem
from hirota.audit import EXPERIMENTS
from hirota.audit.claims import ROUND_OFF, Claim, Finding, Row
from hirota.audit.claims import summarise as summarise
from hirota.audit.mollifier import critical_lambda, modified_scheme
from hirota.audit.subjects import levels, paper, soliton
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import max_norm

SMALL = (0.001, 0.002, 0.004, 0.008, 0.012, 0.016, 0.02, 0.024, 0.028, 0.04)


def beside(series: str, problem: Problem, steps: int, points: int, lam: float) -> Row:
    """`distance` is from Φ to the exact solution, and `gap` from Φ to S(λ)."""
    d, gap, distance = Discretization(problem, steps, points), 0.0, 0.0
    assert d.exact is not None
    both = zip(levels(d), levels(d, modified_scheme(lam)), strict=True)
    for n, (level, other) in enumerate(both):
        gap = max(max_norm(other - level), gap)
        distance = max(d.grid.w1_norm(level - d.exact(d.time(n))), distance)
    return {
        "series": series,
        "nu": points,
        "lambda": float(f"{lam:.4g}"),
        "tau_c1_lambda2": float(f"{d.tau * 27 * abs(problem.equation.alpha) * lam**2:.3g}"),
        "distance": float(f"{distance:.3g}"),
        "gap": 0.0 if gap <= ROUND_OFF else float(f"{gap:.3g}"),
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


def judge(table: pd.DataFrame) -> Iterator[Claim | Finding]:
    within, same = table["distance"] <= table["lambda"], table["gap"] == 0
    yield Claim(
        "Section 3, on (3.10)–(3.12)",
        "Within λ of the exact solution, the modified scheme is the paper's scheme",
        bool(within.any() and same[within].all()),
        f"They agree in {same[within].sum()} of the {within.sum()} runs that stay within λ, and in "
        f"{same[~within].sum()} of the other {(~within).sum()}.",
        f"Agreement to {ROUND_OFF:g} in every run that stays within λ.",
    )
    own = table["series"].isin(EXPERIMENTS)
    yield Claim(
        "Proposition 4.1, (4.2)–(4.3)",
        "With λ = λ_c, the modified scheme stays within λ of φ, so the mollifier never acts",
        bool((within & same)[own].all()),
        f"That is so in {(within & same)[own].sum()} of the paper's {own.sum()} runs, and the "
        f"distance reaches {(table['distance'] / table['lambda'])[own].max():.3f} λ_c.",
        f"Distance at most λ_c, and agreement to {ROUND_OFF:g}, in every run.",
    )
    ratio = table["tau_c1_lambda2"][own]
    yield Finding(
        "How many of the paper's runs can meet the hypothesis τC₃λ_c² < 1",
        f"At most {(ratio < 1).sum()} of the paper's {own.sum()} runs meet the hypothesis, since "
        f"C₃ ≥ C₁. With the C₃ ≥ 4C₁ that the proof uses, at most {(4 * ratio < 1).sum()} do.",
    )
