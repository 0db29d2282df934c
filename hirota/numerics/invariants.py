"""Mass and energy (Section 1.1)."""

import numpy as np

from hirota.numerics.equation import Equation
from hirota.numerics.grid import Field, Grid, sum_of_squares


def mass(grid: Grid, level: Field) -> float:
    """∫|φ|², which the unforced equation conserves."""
    return grid.h * sum_of_squares(level)


def energy(equation: Equation, grid: Grid, level: Field, spectral: bool = False) -> float:
    """ρ∫|φ_x|² − (δ/2)∫|φ|⁴, which it also conserves if ρα = σδ.

    For cmKdV that is zero whatever φ is, so σ and α take the places of ρ and δ.
    The derivative is δ_h, unless it is `spectral`.
    """
    e = equation
    dispersion, focusing = (e.rho, e.delta) if e.rho or e.delta else (e.sigma, e.alpha)
    if spectral:
        gradient = mass(grid, grid.wavenumbers * np.fft.fft(level)) / grid.points
    else:
        gradient = mass(grid, grid.forward(level))
    return dispersion * gradient - focusing / 2 * mass(grid, level * level)
