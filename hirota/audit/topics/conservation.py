"""Mass and energy along the paper's scheme, and Fei's method as the case α = σ = 0."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd

from hirota import Equation, Problem
from hirota.audit.claims import ROUND_OFF, Claim, Row, last_orders, size, with_orders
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


def judge(table: pd.DataFrame) -> Iterator[Claim]:
    drift, order = table.groupby("series")["drift"].max(), last_orders(table)
    exact = drift[["fei_mass", "fei_energy", "alpha_zero_mass"]].max()
    yield Claim(
        "With α = 0 the scheme conserves the discrete mass, and with α = σ = 0 Fei's energy too",
        bool(exact <= ROUND_OFF),
        f"the relative drift is {size(exact)}",
        f"at most {ROUND_OFF:g}",
    )
    falling = [order[name] for name in ("balanced_mass", "unbalanced_mass", "balanced_energy")]
    yield Claim(
        "The equation conserves mass, and energy if ρα = σδ",
        min(falling) >= 1.9 and abs(order["unbalanced_energy"]) <= 0.1,
        "with α ≠ 0 the mass drifts at order {:.2f} with the balance and {:.2f} without it, and "
        "the energy at {:.2f} and {:.2f}".format(*falling, order["unbalanced_energy"]),
        "at least 1.9, and within 0.1 of 0 for the last",
    )
