"""Mass and energy (Section 1.1)."""

from hirota.numerics.equation import Equation
from hirota.numerics.grid import Field, Grid, sum_of_squares, sums

SHARED_INVARIANTS = ("mass", "energy")  # Every run has these, beside its method's own.


def mass(grid: Grid, level: Field) -> float:
    """∫|φ|², which the unforced equation conserves."""
    return grid.h * sum_of_squares(level)


def energy(equation: Equation, grid: Grid, level: Field, hat: Field | None = None) -> float:
    """ρ∫|φ_x|² − (δ/2)∫|φ|⁴, which it also conserves if ρα = σδ.

    For cmKdV that is zero whatever φ is, so σ and α take the places of ρ and δ.
    The derivative is δ_h, or the spectral one if the level's transform `hat` is given.
    """
    return invariants(equation, grid, level, hat)[1]


def invariants(e: Equation, grid: Grid, level: Field, hat: Field | None) -> tuple[float, float]:
    """The mass and the energy, from one pass over the level."""
    is_cmkdv = e.rho == 0 and e.delta == 0
    dispersion = e.sigma if is_cmkdv else e.rho
    focusing = e.alpha if is_cmkdv else e.delta
    _, squares, jumps, fourths = sums(level, 1)
    gradient = jumps / grid.h
    if hat is not None:
        gradient = mass(grid, grid.wavenumbers * hat) / grid.points  # By Parseval's identity.
    return grid.h * squares, dispersion * gradient - focusing / 2 * grid.h * fourths
