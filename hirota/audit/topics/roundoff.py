"""How much round-off changes the error on the finest grids, if each step is solved plainly."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import pandas as pd

from hirota import Method
from hirota.audit.subjects import paper, run
from hirota.audit.topic import Finding, Topic
from hirota.audit.woodbury import plain_scheme, woodbury_solve
from hirota.numerics.linear.lapack import CyclicSolver
from hirota.paper import publication
from hirota.study.published import Quantity


@dataclass(frozen=True)
class Row:
    """Three relative differences from our own E∞."""

    experiment: str
    nu: int
    natural_order: str  # The decade of that of plain elimination, in the order 1, 2, …, J.
    folded_order: str  # The same, in the order 1, J, 2, J − 1, ….
    printed: float  # That of the paper's printed value.
    alike: bool  # Whether the natural order's is within a factor of 10 of the printed value's.


def max_error(experiment: str, nu: int, method: str | Method) -> float:
    """E∞ of one of the paper's runs, by this method."""
    case = paper()[experiment]
    error = run(case.problem, case.steps[nu], nu, method).max_error
    assert error is not None
    return float(error)


def printed_error(experiment: str, nu: int) -> float:
    """The E∞ that the paper prints for that run."""
    errors = [value for value in publication().values if value.quantity == Quantity.ERROR]
    (printed,) = [value for value in errors if value.experiment == experiment and value.nu == nu]
    return float(printed.text)


def decade(value: float) -> str:
    """The powers of ten around a value. Round-off differs too much between processors for more."""
    low = math.floor(math.log10(max(value, 1e-16)))
    return f"1e{low} to 1e{low + 1}"


def measure(part: str) -> pd.DataFrame:
    """One run, which the part names as experiment-ν, solved in three ways."""
    experiment, points = part.split("-")
    nu = int(points)
    ours = max_error(experiment, nu, "zouraris")
    natural = abs(max_error(experiment, nu, plain_scheme(woodbury_solve)) / ours - 1)
    folded = abs(max_error(experiment, nu, plain_scheme(CyclicSolver(nu))) / ours - 1)
    printed = abs(printed_error(experiment, nu) / ours - 1)
    alike = printed / 10 <= natural <= 10 * printed
    return pd.DataFrame([Row(experiment, nu, decade(natural), decade(folded), printed, alike)])


def summarise(rows: pd.DataFrame) -> pd.DataFrame:
    """Keep two digits of the printed value's difference."""
    return rows.assign(printed=[f"{difference:.1e}" for difference in rows["printed"]])


def judge(table: pd.DataFrame) -> Iterator[Finding]:
    """The range that the natural order's decades cover."""
    ends = []
    for decades in table["natural_order"]:
        ends += decades.split(" to ")
    ends.sort(key=float)
    yield Finding(
        subject="The effect of round-off on the finest grids of Tables 1 and 2",
        evidence=(
            f"Plain banded elimination changes the error by {ends[0]} to {ends[-1]} of its size."
        ),
    )


TOPIC = Topic(
    title="The relative change in the error that round-off makes on the finest grids",
    measure=measure,
    summarise=summarise,
    judge=judge,
)
