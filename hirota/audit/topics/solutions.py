"""The exact solutions that the audit relies on, put into the equation."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from hirota.audit.claims import Claim, Row
from hirota.audit.claims import summarise as summarise
from hirota.audit.residual import FLOOR, relative, terms
from hirota.audit.subjects import moving_wave, paper
from hirota.numerics.exact.wave import Wave, own_forcing


def measure(part: str) -> Iterator[Row]:
    waves = {name: case.problem.exact for name, case in paper().items()}
    for name, wave in (waves | {"dn_wave": moving_wave().exact}).items():
        assert isinstance(wave, Wave)
        t, x, forcing = 0.3, np.linspace(-4, 4, 201), own_forcing(wave)
        scale = 1 / max(1, abs(getattr(wave, "wavenumber", 1)))
        parts = terms(wave.equation, wave, t, x, scale) + ([-forcing(t, x)] if forcing else [])
        yield {"solution": name, "balanced": wave.equation.balanced, "residual": relative(parts)}


def judge(table: pd.DataFrame) -> Iterator[Claim]:
    for source, name, claim in (
        ("5.2, (5.1)–(5.3)", "example2", "The plane wave is a solution, even if ρα ≠ σδ"),
        ("5.3, (5.4)", "soliton", "The bright soliton is a solution if ρα = σδ"),
    ):
        worst = table["residual"][table["solution"].str.startswith(name)].max(skipna=False)
        evidence, criterion = (
            f"The residual is at most {worst:.0e}.",
            f"Residual at most {FLOOR:g}.",
        )
        yield Claim(f"Section {source}", claim, bool(worst <= FLOOR), evidence, criterion)
