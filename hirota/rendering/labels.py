"""What tables and plots call things."""

from fractions import Fraction

from hirota.analysis.series import Series

GREEK = {f"equation.{name}": rf"$\{name}$" for name in ("rho", "alpha", "sigma", "delta")}
SYMBOLS = GREEK | {"final_time": "$T$", "steps": "$N$", "points": "$J$"}


def setting(key: str, value: object) -> tuple[str, str]:
    """A varied key and its value: a symbol in LaTeX, which may be empty, and then plain text."""
    if key == "method":
        return "", str(value)
    if key in SYMBOLS:
        return SYMBOLS[key], f"= {value:.12g}"
    return "", f"{key.removeprefix('constants.').removeprefix('exact.')} = {value:.12g}"


def grid(series: Series) -> str:
    r"""N and J in terms of ν, in LaTeX: 2\nu,\nu for Table 3."""
    row = series.rows[0]
    ratio = Fraction(row.steps, row.nu)
    steps = rf"{ratio.numerator if ratio.numerator > 1 else ''}\nu"
    steps += f"/{ratio.denominator}" if ratio.denominator > 1 else ""
    if series.refined == "steps":
        return f"{steps},{row.points}"
    return rf"{row.steps if series.refined == 'points' else steps},\nu"


def refinement(series: Series) -> str | None:
    """What was refined, if not both τ and h, as text with mathematics between dollar signs."""
    row = series.rows[0]
    return {
        "steps": rf"$\tau$ refined, $J={row.points}$ fixed",
        "points": f"$h$ refined, $N={row.steps}$ fixed",
    }.get(series.refined)


def yardstick(series: Series) -> str | None:
    """What the error is measured against, if not an exact solution."""
    if series.reference is None:
        return None
    return "against a spectral run" if series.reference["spectral"] else "against a finer run"
