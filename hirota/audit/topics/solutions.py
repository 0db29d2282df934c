"""The exact solutions, put into the equation."""

import math
from collections.abc import Iterator

import numpy as np
import pandas as pd

from hirota import AkhmedievBreather, CnWave, DnWave, Equation, SnWave, TwoSoliton
from hirota.audit.claims import Claim, Row
from hirota.audit.residual import FLOOR, relative, terms
from hirota.audit.subjects import HIROTA, paper
from hirota.numerics.exact.wave import Wave

DEFOCUSING = Equation(rho=0.5, alpha=-2, sigma=1, delta=-1)
FURTHER = (
    DnWave(HIROTA, amplitude=0.8, parameter=0.7, wavenumber=0.4),
    CnWave(HIROTA, amplitude=0.8, parameter=0.7, wavenumber=0.4),
    SnWave(DEFOCUSING, amplitude=0.8, parameter=0.7, wavenumber=0.4),
    AkhmedievBreather(HIROTA, amplitude=0.5, angle=math.pi / 4),
    TwoSoliton(HIROTA, amplitudes=(0.8, 0.5), wavenumbers=(0.2, -0.4), offsets=(-1, 1)),
)


def measure(part: str) -> Iterator[Row]:
    waves = {name: case.problem.exact for name, case in paper().items()}
    for name, wave in (waves | {wave.kind: wave for wave in FURTHER}).items():
        assert isinstance(wave, Wave)
        t, x, forcing = 0.3, np.linspace(-4, 4, 201), wave._forcing()
        scale = 1 / max(1, abs(getattr(wave, "wavenumber", 1)))
        parts = terms(wave.equation, wave, t, x, scale) + ([-forcing(t, x)] if forcing else [])
        yield {"solution": name, "balanced": wave.equation.balanced, "residual": relative(parts)}


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    return rows


def judge(table: pd.DataFrame) -> Iterator[Claim]:
    yield Claim(
        "The exact solutions solve the equation, the plane waves even without ρα = σδ",
        bool(table["residual"].max() <= FLOOR),
        f"the relative residual of {len(table)} solutions, {(~table['balanced']).sum()} of them "
        f"without the balance, is at most {table['residual'].max():.0e}",
        f"at most {FLOOR:.0e}, the accuracy of the differences",
    )
