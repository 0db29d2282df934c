"""Section 5.3: a bright soliton exists only if ρα = σδ."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

from hirota import Equation
from hirota.audit.claims import Claim, Row
from hirota.audit.claims import summarise as summarise
from hirota.audit.residual import FLOOR, relative, terms
from hirota.audit.subjects import HIROTA
from hirota.numerics.grid import Field, Reals

AMPLITUDE = WAVENUMBER = 0.5
X = np.linspace(-12, 12, 241)


def best_pulse(e: Equation) -> Row:
    """The B, v and ω that bring A sech(B(x − vt)) exp(i(κx + ωt)) nearest to a solution."""

    def parts(unknowns: Reals) -> list[Field]:
        b, v, omega = unknowns

        def pulse(t: float, x: Reals) -> Field:
            carrier = np.exp(1j * (WAVENUMBER * x + omega * t))
            return np.asarray(AMPLITUDE * carrier / np.cosh(b * (x - v * t)))

        return terms(e, pulse, 0, X)

    fit = least_squares(
        lambda unknowns: np.sum(parts(unknowns), axis=0).view(float),
        (0.6, 0.1, 0.1),
        diff_step=1e-4,
        gtol=1e-14,
    )
    return {
        "delta": e.delta,
        "balanced": e.balanced,
        "residual": float(f"{relative(parts(fit.x)):.1e}"),
    }


def measure(part: str) -> Iterator[Row]:
    for delta in (0.5, 0.7, 0.9, 0.97, 0.99, 1, 1.01, 1.03, 1.1, 1.3, 1.5):
        yield best_pulse(replace(HIROTA, delta=delta))


def judge(table: pd.DataFrame) -> Iterator[Claim]:
    residuals = table.groupby("balanced")["residual"]
    yield Claim(
        "Section 5.3, (5.4)",
        "A bright soliton exists only if ρα = σδ",
        bool(((table["residual"] <= FLOOR) == table["balanced"]).all()),
        f"With B, v and ω fitted, the residual is at most {residuals.max()[True]:.0e} if ρα = σδ, "
        f"and at least {residuals.min()[False]:.0e} with δ off by 1% to 50%.",
        f"Residual at most {FLOOR:.0e} if ρα = σδ, and only then.",
    )
