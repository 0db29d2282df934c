"""The fibre example against the fibre equation, solved here in SI units."""

import numpy as np
from support import ROOT

from hirota import solve
from hirota.study.study import read_study


def split_step(time, field, length, steps):
    """A_z = −(iβ₂/2) A_TT + (β₃/6) A_TTT + iγ|A|²A, for a field that varies as exp(−iωT)."""
    beta2, beta3, gamma, dz = -21.7e-27, 0.12e-39, 1.3e-3, length / steps
    omega = 2 * np.pi * np.fft.fftfreq(time.size, time[1] - time[0])
    half = np.exp(0.5j * dz * (beta2 * omega**2 / 2 + beta3 * omega**3 / 6))
    for _ in range(steps):
        field = np.fft.fft(half * np.fft.ifft(field))
        field *= np.exp(1j * gamma * dz * abs(field) ** 2)
        field = np.fft.fft(half * np.fft.ifft(field))
    return field


def test_the_fibre_example_solves_the_fibre_equation():
    problem = read_study(ROOT / "examples/fibre.yaml").cases["fibre"].problem
    run = solve(problem, 500, 1024, method="spectral")
    time = 1e-12 * run.x
    start = 10 * np.exp(-(1 + 0.5j) * (time / 500e-15) ** 2 / 2)
    expected = (4 * split_step(time, start, 20, 600) - split_step(time, start, 20, 300)) / 3
    assert abs(run.final - expected).max() < 1e-5
    assert problem.initial.flaws == {}
