"""Proposition 3.1: the linear system I − τM of a step, under τC₁λ² < 1 and beyond it."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from hirota import Equation
from hirota.audit.claims import Claim, Finding, Row
from hirota.audit.claims import summarise as summarise
from hirota.audit.mollifier import mollify
from hirota.audit.subjects import HIROTA, soliton
from hirota.audit.topics.lemmas import sample
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, Grid, squared
from hirota.numerics.linear.step import spatial_operator

TRIALS, RATIOS = 2000, (0.5, 0.99, 2, 5, 10, 20, 50, 100, 1000)  # The values of τC₁λ².


def operator(e: Equation, g: Grid, exact: Field, level: Field) -> Any:
    """The matrix M / C₁λ² for this level, with λ = λ⋆, which allows the longest step."""
    lam = g.w1_norm(exact)
    weight = squared(mollify(g, lam, exact, level))
    columns = [spatial_operator(e, g, weight, unit) for unit in np.eye(g.points, dtype=complex)]
    return np.transpose(columns) / (27 * abs(e.alpha) * lam**2)


def random_operator(rng: np.random.Generator) -> Any:
    """Half have ρ = δ = 0. Then M is real, and likelier to have the real eigenvalue 1/τ."""
    rho, alpha, sigma, delta = rng.normal(size=4) * np.where(rng.integers(2), 1, [0, 1, 1, 0])
    g = Grid((0, 10 ** rng.uniform(0, 1.5)), int(rng.integers(5, 17)))
    exact, change = sample(rng, g.points), 10 ** rng.uniform(-1, 1) * sample(rng, g.points)
    return operator(Equation(rho, alpha, sigma, delta), g, exact, exact + change)


def measure(part: str) -> Iterator[Row]:
    """`indefinite` and `singular` count the systems that become so at this τ or a smaller one."""
    d, rng = Discretization(soliton(), 400, 200), np.random.default_rng(1706_03871)
    if part == "soliton":
        matrices = [operator(HIROTA, d.grid, d.initial(), d.initial())]
    else:
        matrices = [random_operator(rng) for _ in range(TRIALS)]
    hermitian = np.array([np.linalg.eigvalsh(m + m.conj().T)[-1] / 2 for m in matrices])
    spectra = map(np.linalg.eigvals, matrices)
    real = np.array([z.real[abs(z.imag) <= 1e-8 * z.real].max(initial=0) for z in spectra])
    for ratio in RATIOS:
        least = min(np.linalg.norm(np.eye(len(m)) - ratio * m, -2) for m in matrices)
        yield {
            "series": part,
            "tau_c1_lambda2": ratio,
            "systems": len(matrices),
            "least_singular_value": float(f"{least:.2g}"),
            "indefinite": (ratio * hermitian >= 1).sum(),
            "singular": (ratio * real >= 1).sum(),
        }


def judge(table: pd.DataFrame) -> Iterator[Claim | Finding]:
    ratio, least = table["tau_c1_lambda2"], table["least_singular_value"]
    yield Claim(
        "Proposition 3.1, (3.13)",
        "Each step of the modified scheme has one solution if τC₁λ² < 1",
        bool((least >= 1 - ratio)[ratio < 1].all() and not table["singular"][ratio < 1].any()),
        f"Up to τC₁λ² = {ratio[ratio < 1].max():g}, no singular value is below "
        f"{least[ratio < 1].min():.2f}.",
        "No singular value below 1 − τC₁λ², and no singular system.",
    )
    sound = ratio[table["singular"] == 0].groupby(table["series"]).max()
    yield Finding(
        "How far beyond τC₁λ² < 1 the system stays solvable",
        f"Every random system stays solvable up to τC₁λ² = {sound.get('random', 0):g}, and that of "
        f"Table 3's soliton does up to {sound.get('soliton', 0):g}.",
    )
