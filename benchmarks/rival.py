"""The paper's scheme as a careful user would write it with NumPy, LAPACK and Woodbury's formula.

It has every saving of the package's that NumPy can express. It also solves for v, so it spends
nothing on a residual, and it makes no checks and keeps no history.
"""

import cmath
import math

import numpy as np
from scipy.linalg.lapack import zgbsv

from hirota import BrightSoliton, Problem
from hirota.numerics.exact.wave import Sampler, sech
from hirota.numerics.grid import Field, Grid


def tabulated(wave: BrightSoliton, grid: Grid) -> Sampler:
    """The soliton on a domain centred at 0, by the package's tables: no exp is taken at a node."""
    v, kappa, omega = wave.velocity, wave.wavenumber, wave.frequency
    b, x, h, points = math.sqrt(wave._s), grid.x, grid.h, grid.points
    pulse = np.tile(wave.amplitude * sech(b * x) * np.exp(1j * kappa * x), 2)
    slope = np.tile(np.tanh(b * x), 2)

    def values(t: float) -> Field:
        cells, rest = divmod(wave.offset + v * t, h)
        window = slice(start := -int(cells) % points, start + points)
        phase = cmath.exp(1j * (kappa * cells * h + omega * t)) / math.sinh(b * rest or 1e-100)
        level: Field = pulse[window] * phase
        level *= 1 / (1 / math.tanh(b * rest or 1e-100) - slope[window])
        return level

    return values


def errors(problem: Problem, steps: int, points: int) -> list[float]:
    """The largest errors in the max, H¹ and L² norms, for a soliton."""
    assert isinstance(problem.exact, BrightSoliton)
    e, grid, tau = problem.equation, Grid(problem.domain, points), problem.final_time / steps
    exact, h, ends = tabulated(problem.exact, grid), grid.h, np.array([0, 1, -2, -1])
    band, corners = np.zeros((7, points), complex, order="F"), np.zeros((4, 4), complex)
    columns, identity = np.zeros((points, 5), complex, order="F"), np.eye(4)
    columns[ends, range(1, 5)] = 1
    padded = np.empty(points + 2)
    before, weight, after = padded[:-2], padded[1:-1], padded[2:]
    old = now = exact(0)
    largest = [0.0] * 3
    for n in range(steps):
        k = tau if n else tau / 2
        a, s, q = k * e.rho / h**2, k * e.sigma / (2 * h**3), 0.75 * k * e.alpha / h
        np.add(now.real**2, now.imag**2, out=weight)
        padded[0], padded[-1] = weight[-1], weight[0]
        far, left, right = s + q * padded, complex(2 * s, -a), complex(-2 * s, -a)
        band[2], band[3], band[5], band[6] = far[:-2], right, left, -far[2:]
        band[4].real, band[4].imag = 1 + q * (before - after), 2 * a - k * e.delta * weight
        corners[0, 2], corners[0, 3], corners[1, 3] = -far[0], left, -far[1]
        corners[2, 0], corners[3, 0], corners[3, 1] = far[-2], right, far[-1]
        columns[:, 0] = old
        solved = zgbsv(2, 2, band, columns, overwrite_ab=True)[2]
        coupled = corners @ solved[ends]
        shares = np.linalg.solve(identity + coupled[:, 1:], coupled[:, 0])
        old, now = now, 2 * (solved[:, 0] - solved[:, 1:] @ shares) - old

        miss = now - exact((n + 1) * tau)
        sizes, inside = np.abs(miss), miss[2:] - miss[:-2]
        seam = abs(miss[1] - miss[-1]) ** 2 + abs(miss[0] - miss[-2]) ** 2
        l2, jumps = h * sizes.dot(sizes), np.vdot(inside, inside).real + seam
        norms = sizes[sizes.argmax()], math.sqrt(l2 + jumps / (4 * h)), math.sqrt(l2)
        largest = list(map(max, largest, norms))
    return largest
