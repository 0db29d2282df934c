"""What tables and plots call things. Mathematics stands between dollar signs."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction

from hirota.analysis.series import Series
from hirota.numerics.refinement import Refined
from hirota.study.layout import ErrorAt, GridKey

GRID_SYMBOLS = {
    GridKey.NU: r"\nu",
    GridKey.STEPS: "N",
    GridKey.TAU: r"\tau",
    GridKey.POINTS: "J",
    GridKey.H: "h",
}
SYMBOLS = {
    **{f"equation.{name}": rf"$\{name}$" for name in ("rho", "alpha", "sigma", "delta")},
    **{key.value: f"${symbol}$" for key, symbol in GRID_SYMBOLS.items()},
    "final_time": "$T$",
}
SHORT_DECIMAL = 3  # Significant digits: 0.0125 is written so, and 0.078125 as 5/64.
LARGEST_DENOMINATOR = 10**6


def method_name(name: str) -> str:
    """crank_nicolson as Crank Nicolson. A name with capitals or digits stays as it was typed."""
    if re.fullmatch("[a-z_]+", name):
        return name.replace("_", " ").title()
    return name


def setting(key: str, value: object) -> tuple[str, str]:
    """A varied key and its value: a symbol in LaTeX, which may be empty, and then plain text."""
    if key == "method":
        return "", method_name(str(value))
    if key in (GridKey.TAU, GridKey.H) and isinstance(value, float):
        return SYMBOLS[key], f"= {step_lengths([value], 'π')[0]}"
    if key in SYMBOLS:
        return SYMBOLS[key], f"= {value:.12g}"
    return "", f"{key.removeprefix('constants.').removeprefix('exact.')} = {value:.12g}"


def grid_values(key: GridKey, values: Sequence[float], pi: str = r"\pi") -> list[str]:
    """Values of ν, N, J, τ or h, as they head a table's rows."""
    if key in (GridKey.TAU, GridKey.H):
        return step_lengths(values, pi)
    return [str(int(value)) for value in values]


def step_lengths(values: Sequence[float], pi: str) -> list[str]:
    """In the first form that is exact for all of them: 0.025, 1/60 or π/32. Or else rounded."""
    decimals = [f"{value:.{SHORT_DECIMAL}g}" for value in values]
    pairs = zip(decimals, values, strict=True)
    if all("e" not in text and math.isclose(float(text), value) for text, value in pairs):
        return decimals
    for unit, name in ((1, ""), (math.pi, pi)):
        fractions = [_fraction(value / unit, name) for value in values]
        if all(fractions):
            return fractions
    return [_rounded(value) for value in values]


def _fraction(value: float, unit: str) -> str:
    """As in 5/64 or π/32. It is empty if the value is no simple fraction."""
    fraction = Fraction(value).limit_denominator(LARGEST_DENOMINATOR)
    if fraction.numerator >= 1000 or not math.isclose(fraction, value, rel_tol=1e-13):
        return ""
    return _multiple(fraction, unit)


def _multiple(fraction: Fraction, unit: str) -> str:
    above = unit if unit and fraction.numerator == 1 else f"{fraction.numerator}{unit}"
    return above if fraction.denominator == 1 else f"{above}/{fraction.denominator}"


def _rounded(value: float) -> str:
    """To four significant digits, with no exponent."""
    decimals = max(0, 3 - math.floor(math.log10(value)))
    return f"{value:.{decimals}f}"


def grid_in_nu(series: Series) -> tuple[str, str]:
    r"""N and J in terms of ν, in LaTeX: 2\nu and \nu for Table 3."""
    row = series.rows[0]
    if series.layout.refined == Refined.POINTS:
        return str(row.steps), r"\nu"
    steps = _multiple(Fraction(row.steps, row.nu), r"\nu")
    if series.layout.refined == Refined.STEPS:
        return steps, str(row.points)
    return steps, r"\nu"


def fixed_key(series: Series) -> GridKey | None:
    """The one that the series holds fixed, if it refines only τ or only h."""
    if series.layout.refined == Refined.STEPS:
        return series.layout.space_key
    if series.layout.refined == Refined.POINTS:
        return series.layout.time_key
    return None


def fixed_value(series: Series, key: GridKey) -> str:
    """As in $J=400$."""
    (value,) = grid_values(key, [series.grid_value(key, series.rows[0])])
    return f"${GRID_SYMBOLS[key]}={value}$"


def refined_alone(series: Series) -> str:
    r"""$\tau$ or $h$, for a series that refines only one."""
    return r"$\tau$" if series.layout.refined == Refined.STEPS else "$h$"


def refinement(series: Series) -> str | None:
    """What was refined, if not both τ and h."""
    key = fixed_key(series)
    if key is None:
        return None
    return f"{refined_alone(series)} refined, {fixed_value(series, key)} fixed"


def at_final_time(series: Series) -> bool:
    """Whether its errors are those at T, and not the largest over all time levels."""
    return series.reference is not None or series.layout.error_at == ErrorAt.FINAL


def yardstick(series: Series) -> str:
    """What the error is measured against."""
    if series.reference is None:
        return "against the exact solution"
    return "against a spectral run" if series.reference["spectral"] else "against a finer run"
