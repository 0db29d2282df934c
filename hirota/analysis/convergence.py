"""A convergence study in Python. The workflow takes the same steps, as separate jobs."""

import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING

from hirota.analysis.series import measure
from hirota.analysis.table import rate_table
from hirota.errors import AccuracyWarning, InputError, whole
from hirota.numerics.discretization import LEAST_POINTS, MOST_POINTS, MOST_STEPS
from hirota.numerics.methods import as_method
from hirota.numerics.methods.method import Method
from hirota.numerics.problem import Problem
from hirota.numerics.refinement import Refined
from hirota.reference import make_reference, recipe
from hirota.solver import solve_quietly
from hirota.storage.run import Run

if TYPE_CHECKING:
    import pandas as pd


def convergence(
    problem: Problem,
    steps: int | Iterable[int],
    points: int | Iterable[int],
    *,
    method: str | Method = "zouraris",
    backend: str = "auto",
    reference: tuple[int, int] | None = None,
) -> "pd.DataFrame":
    """Solve the problem on a sequence of grids, and give the errors and their rates.

    Each of `steps` and `points` is a list, or one number that holds for every grid. The result has
    a row for each grid, and the columns of a table's CSV. Its `nu` is the number of points, or the
    number of steps if the points are fixed.

    With no exact solution, the errors are those at the final time, against a reference run. That
    is the same method if the steps or the points are fixed, so that only the error of the other
    shows. Otherwise it is a spectral run, refined as needed. `reference=(steps, points)` asks for a
    spectral run on that grid instead. Each of a row's warnings is raised as an `AccuracyWarning`.
    """
    import pandas as pd  # `import hirota` does not load it.

    scheme, (refined, grids) = as_method(method), _grids(steps, points)

    def solve(steps: int, points: int, used: Method = scheme) -> Run:
        return solve_quietly(problem, steps, points, used, backend)

    if reference is not None and (
        getattr(problem, "exact", None) or not isinstance(reference, tuple) or len(reference) != 2
    ):
        raise InputError("reference is a pair (steps, points), for a problem with `initial` only.")
    runs, truth = {nu: solve(*grid) for nu, grid in grids.items()}, None
    if problem.exact is None:
        how = recipe(scheme, refined, grids[max(grids)], reference)
        truth = make_reference(solve, problem, scheme, how)
    series = measure(runs.items(), truth, "study", refined)
    for row in series.rows:
        for message in row.warnings.values():
            warnings.warn(f"nu = {row.nu}: {message}", AccuracyWarning, stacklevel=2)
    return pd.DataFrame(rate_table([series]))


def _grids(steps: object, points: object) -> tuple[Refined, dict[int, tuple[int, int]]]:
    """What is refined, and (N, J) for each ν, in increasing order."""
    n = _counts("steps", steps, 1, MOST_STEPS)
    j = _counts("points", points, LEAST_POINTS, MOST_POINTS)
    if len(n) != len(j) and 1 not in (len(n), len(j)):
        raise InputError(
            f"there are {len(n)} values of steps and {len(j)} of points. Give as many of each, or "
            "one number for the one that is fixed."
        )
    pairs = list(
        zip(n * len(j) if len(n) == 1 else n, j * len(n) if len(j) == 1 else j, strict=True)
    )
    refined = Refined.BOTH
    if len(pairs) > 1 and 1 in (len(set(n)), len(set(j))):
        refined = Refined.STEPS if len(set(j)) == 1 else Refined.POINTS
    grids = dict(sorted((pair[refined != "steps"], pair) for pair in pairs))
    if len(grids) < len(pairs):
        raise InputError(f"a value of {refined.replace('both', 'points')} is repeated. Remove it.")
    return refined, grids


def _counts(name: str, given: object, least: int, most: int) -> list[int]:
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not values:
        raise InputError(f"{name} is empty. Give at least one number.")
    return [whole(name, value, least, most) for value in values]
