"""Mass and energy along the paper's scheme, and Fei's method as the case α = σ = 0."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd

from hirota import Equation, Problem
from hirota.audit.claims import ROUND_OFF, Claim, Finding, Row, rate_claim, with_orders
from hirota.audit.subjects import HIROTA, levels
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import Field, Grid, Reals
from hirota.numerics.invariants import energy, mass

EQUATIONS = {
    "fei": Equation(rho=0.5, alpha=0, sigma=0, delta=1),
    "alpha_zero": Equation(rho=0.5, alpha=0, sigma=1, delta=1),
    "balanced": HIROTA,
    "unbalanced": Equation(rho=0.5, alpha=2, sigma=1, delta=2),
}


def initial(x: Reals) -> Field:
    """It has no symmetry, which could conserve by accident."""
    return np.asarray(0.3 + 0.2 * np.exp(1j * x) + 0.1j * np.cos(2 * x + 1))


def fei_energy(e: Equation, g: Grid, now: Field, new: Field) -> float:
    """ρ(‖δ_h Φⁿ⁺¹‖² + ‖δ_h Φⁿ‖²)/2 − (δ/2) h Σ |Φⁿ⁺¹ Φⁿ|²."""
    gradients = mass(g, g.forward(new)) + mass(g, g.forward(now))
    return e.rho * gradients / 2 - e.delta / 2 * mass(g, new * now)


def measure(part: str) -> Iterator[Row]:
    for name, e in EQUATIONS.items():
        for nu in (32, 64, 128, 256):
            d = Discretization(Problem(e, (0, 2 * np.pi), 1, initial=initial), 4 * nu, nu)
            g, phi = d.grid, list(levels(d))
            histories = {"mass": [mass(g, level) for level in phi]}
            if name == "fei":
                histories["energy"] = [fei_energy(e, g, *pair) for pair in pairwise(phi)]
            else:
                histories["energy"] = [energy(e, g, level) for level in phi]
            for quantity, values in histories.items():
                drift = np.abs(np.array(values) / values[0] - 1).max()
                yield {"series": f"{name}_{quantity}", "nu": nu, "drift": max(drift, ROUND_OFF)}


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    table = with_orders(rows.sort_values("series", kind="stable"), "nu", "drift")
    return table.assign(order=table["order"].where(table["drift"] > ROUND_OFF))


def judge(table: pd.DataFrame) -> Iterator[Claim | Finding]:
    """If the equation conserves a quantity, the scheme's drift in it is no more than its error."""
    bounds = ("balanced_mass", 2, "if ρα = σδ"), ("unbalanced_mass", 2, "if not")
    yield rate_claim("Section 1.1, (1.4)", "The equation conserves mass", table, *bounds)
    claim = "The equation conserves energy if ρα = σδ"
    yield rate_claim("Section 1.1, (1.5)", claim, table, ("balanced_energy", 2, "for the drift"))
    drift = table.groupby("series")["drift"]
    fei, finest = drift.max()[["fei_mass", "fei_energy"]], drift.last()
    yield Claim(
        "Section 1.3, on (1.4) and (1.5)",
        "Fei's method, which is the case α = σ = 0, conserves a discrete mass and energy",
        bool((fei <= ROUND_OFF).all()),
        f"Their relative drift is at most {fei.max():.0e}.",
        f"Drift at most {ROUND_OFF:g}.",
    )
    yield Finding(
        "The drift of mass and energy in other cases",
        f"On the finest grid, the mass drifts by at most {finest['alpha_zero_mass']:.0e} if α = 0, "
        f"and by {finest['balanced_mass']:.0e} with Table 3's α = 2. With Table 3's δ doubled, so "
        f"that ρα ≠ σδ, the energy drifts by {finest['unbalanced_energy']:.0%}.",
    )
