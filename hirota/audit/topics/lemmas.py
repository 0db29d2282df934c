"""The identities and inequalities of Sections 2 and 3, on seeded random grid functions."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from hirota.audit.claims import ROUND_OFF, Claim, Row
from hirota.audit.mollifier import mollify
from hirota.numerics.grid import Field, Grid, ahead, average, behind, max_norm, squared

TRIALS = 2000
Statement = tuple[str, Any, Any]  # With its left and right side.
LEMMAS = {
    2.1: ("(2.1)–(2.4)", "The difference operators commute, and obey a product rule"),
    2.2: ("(2.5)–(2.10)", "The difference operators obey summation by parts"),
    2.3: ("(2.13)–(2.14)", "Differences of |z|² are bounded by those of z"),
    2.4: ("(2.15)–(2.19)", "Averages and shifts obey four identities and one bound"),
    2.5: ("(2.20)", "The discrete Sobolev inequality holds"),
    2.6: ("(2.25)", "The inverse inequality holds"),
    3.1: ("(3.3)–(3.4)", "The mollifier changes nothing within λ of φ, and stays below 3λ"),
    3.2: ("(3.9)", "The mollifier moves nothing away from φ"),
}
WORDS = {"identity": "The defect is at most {:.0e}.", "inequality": "The ratio reaches {:.3f}."}
CRITERIA = {"identity": f"Defect at most {ROUND_OFF:g}.", "inequality": "Ratio at most 1."}


def sample(rng: np.random.Generator, points: int) -> Field:
    """Noise, one wave, a spike or a constant: the inequalities are tight on the last three."""
    j, kind = np.arange(points), rng.integers(4)
    wave = np.exp(2j * np.pi * rng.integers(points) * j / points)
    noise = rng.normal(size=points) + 1j * rng.normal(size=points)
    shape = (noise, wave, j == rng.integers(points), np.ones(points))[kind]
    return np.asarray(shape * complex(*rng.normal(size=2)))


def identities(g: Grid, v: Field, z: Field) -> Iterator[Statement]:
    d, lap, dot = g.centred, g.laplacian, g.inner
    weight, own = squared(z).astype(complex), squared(v).astype(complex)
    yield "2.1: σ⁺σ⁻z = σ⁻σ⁺z = z", [ahead(behind(z)), behind(ahead(z))], [z, z]
    yield "2.1: ∂Δv = Δ∂v", d(lap(v)), lap(d(v))
    yield "2.1: ∂Av = A∂v", d(average(v)), average(d(v))
    yield "2.1: ∂(vz) = ∂v σ⁺z + σ⁻v ∂z", d(v * z), d(v) * ahead(z) + behind(v) * d(z)
    yield "2.2: (σ⁺v, z) = (v, σ⁻z)", dot(ahead(v), z), dot(v, behind(z))
    yield "2.2: (σ⁻v, z) = (v, σ⁺z)", dot(behind(v), z), dot(v, ahead(z))
    yield "2.2: (∂v, z) = −(v, ∂z)", dot(d(v), z), -dot(v, d(z))
    yield "2.2: (Δv, z) = −(δv, δz)", dot(lap(v), z), -dot(g.forward(v), g.forward(z))
    yield "2.2: (Δv, z) = (v, Δz)", dot(lap(v), z), dot(v, lap(z))
    yield "2.2: (Δv, v) = −‖δv‖²", dot(lap(v), v), -(g.l2_norm(g.forward(v)) ** 2)
    yield "2.2: Re(∂Δv, v) = 0", dot(d(lap(v)), v).real, 0
    yield "2.4: (Av, z) = (v, Az)", dot(average(v), z), dot(v, average(z))
    yield "2.4: ‖σ⁺z‖ = ‖σ⁻z‖ = ‖z‖", [g.l2_norm(ahead(z)), g.l2_norm(behind(z))], g.l2_norm(z)
    yield (
        "2.4: Re(A(|z|² ∂v), v) = −(∂|z|², |v|²)/2",
        dot(average(weight * d(v)), v).real,
        -dot(d(weight), own) / 2,
    )
    lam = 1.001 * g.w1_norm(v - z) or 1.0
    yield "3.1: m(w) = w within λ of φ", mollify(g, lam, z, v), v


def inequalities(g: Grid, v: Field, z: Field, lam: float) -> Iterator[Statement]:
    """z also stands for the exact solution, whose norm λ must bound in Lemma 3.1."""
    l2, sup, weight = g.l2_norm, max_norm, squared(z).astype(complex)
    yield "2.3: |∂|z|²|∞ ≤ 2 |z|∞ |∂z|∞", sup(g.centred(weight)), 2 * sup(z) * sup(g.centred(z))
    yield (
        "2.3: ‖|z|² − |v|²‖ ≤ (|z|∞ + |v|∞) ‖z − v‖",
        l2(weight - squared(v)),
        (sup(z) + sup(v)) * l2(z - v),
    )
    yield "2.4: ‖Az‖ ≤ ‖z‖", l2(average(z)), l2(z)
    sobolev = math.sqrt(9 / g.length + 16 * g.length)
    yield "2.5: |v|∞ ≤ √(9/L + 16L) ‖v‖₁", sup(v), sobolev * g.h1_norm(v)
    yield "2.6: |v|∞ ≤ ‖v‖/√h", sup(v), l2(v) / math.sqrt(g.h)
    large = g.w1_norm(z) * (1 + lam)
    yield "3.1: ‖m(w)‖₁,∞ < 3λ", g.w1_norm(mollify(g, large, z, z + large * v)), 3 * large
    norms: dict[str, Any] = {"‖·‖": l2, "‖·‖₁": g.h1_norm, "|∂·|∞": lambda u: sup(g.centred(u))}
    for name, norm in norms.items():
        yield (
            f"3.2: ν(m(w) − φ) ≤ ν(w − φ) for {name}",
            norm(mollify(g, lam, z, v) - z),
            norm(v - z),
        )


def measure(part: str) -> Iterator[Row]:
    """An identity's defect is relative to the size of its terms, and an inequality's is a ratio."""
    rng, worst = np.random.default_rng(1706_03871), dict[tuple[str, str], float]()
    for _ in range(TRIALS):
        g = Grid((0, 10 ** rng.uniform(-1, 2)), int(rng.integers(3, 65)))
        v, z = sample(rng, g.points), sample(rng, g.points)
        scale = max(1, g.length) * max(1, g.h**-3) * max(1, max_norm(v), max_norm(z)) ** 4
        found = {
            ("identity", name): np.abs(np.subtract(left, right)).max() / scale
            for name, left, right in identities(g, v, z)
        } | {
            ("inequality", name): left / (right + ROUND_OFF * max(1, 1 / g.h))
            for name, left, right in inequalities(g, v, z, 10 ** rng.uniform(-2, 1))
        }
        worst = {key: np.maximum(value, worst.get(key, 0)) for key, value in found.items()}
    for (kind, name), value in worst.items():
        lemma, statement = name.split(": ")
        shown = max(value, ROUND_OFF) if kind == "identity" else value
        yield {"lemma": lemma, "kind": kind, "statement": statement, "worst": shown}


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.astype({"lemma": float}).sort_values("lemma", kind="stable")


def judge(table: pd.DataFrame) -> Iterator[Claim]:
    limits = table["kind"].map({"identity": ROUND_OFF, "inequality": 1 + ROUND_OFF})
    for lemma, (equations, claim) in LEMMAS.items():
        rows = table[table["lemma"] == lemma]
        worst = {str(kind): each.max() for kind, each in rows.groupby("kind")["worst"]}
        yield Claim(
            f"Lemma {lemma}, {equations}",
            claim,
            not rows.empty and bool((rows["worst"] <= limits[rows.index]).all()),
            " ".join(WORDS[kind].format(value) for kind, value in worst.items()),
            " ".join(CRITERIA[kind] for kind in worst),
        )
