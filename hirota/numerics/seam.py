"""How well a problem's data joins up where the two ends of the domain meet."""

from functools import partial

import numpy as np

from hirota.numerics.discretization import Discretization, as_field
from hirota.numerics.exact.wave import Wave
from hirota.numerics.grid import Field, max_norm
from hirota.numerics.problem import Profile

ONE_SIDED_SLOPE = np.array([-25, 48, -36, 16, -3]) / 12
SPACING = 2e-3  # Of those five points, in units of the data's own length scale.
TIMES = 17


def jump(profile: Profile, window: tuple[float, float], scale: float) -> float:
    """The jump in value or, if it is larger, the jump in slope times the data's length scale."""
    if (known := getattr(profile, "jump", None)) is not None:
        return float(known)  # Interpolated samples are periodic by construction, and know better.
    inward = SPACING * scale * np.arange(5)
    x = np.concatenate((window[0] + inward, window[1] - inward[::-1]))
    values = as_field("the data", profile(x), x)
    left, right = values[:5], values[:4:-1]
    size = max(abs(left[0] - right[0]), abs(ONE_SIDED_SLOPE @ (left + right)) / SPACING)
    noise = max_norm(values) * max(1e-10, 1e-11 * max(map(abs, window)) / scale)
    return float(size) if size > noise else 0.0


def length_scale(d: Discretization, level: Field) -> float:
    """The distance over which the data changes by its own size."""
    slope = max_norm(np.diff(level)) / d.grid.h
    return min(d.grid.length, max_norm(level) / slope) if slope > 0 else d.grid.length


def solution_jumps(d: Discretization, initial: Field) -> list[tuple[float, float]]:
    """(t, jump) of the initial value, or of the exact solution at several times."""
    problem, scale = d.problem, length_scale(d, initial)
    if problem.initial is not None:
        return [(0.0, jump(problem.initial, problem.domain, scale))]
    exact = problem.exact
    assert exact is not None
    jumps = []
    for t in np.linspace(0, problem.final_time, TIMES).tolist():
        window = exact._window(t, problem.domain) if isinstance(exact, Wave) else problem.domain
        jumps.append((t, jump(partial(exact, t), window, scale)))
    return jumps


def forcing_jump(d: Discretization, n: float) -> float:
    """The jump of the user's forcing at level n, relative to its size."""
    if (
        d.problem.forcing is None
        or (load := d.forcing(n)) is None
        or not (size := max_norm(load)) > 0
    ):
        return 0.0
    profile = partial(d.problem.forcing, d.time(n))
    return jump(profile, d.problem.domain, length_scale(d, load)) / size
