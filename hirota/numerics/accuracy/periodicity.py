"""How well a problem's data joins up where the two ends of the domain meet."""

from functools import partial

import numpy as np

from hirota.numerics.description import Sampled
from hirota.numerics.discretization import Discretization, as_field
from hirota.numerics.exact.wave import Wave, window
from hirota.numerics.grid import Field, Reals, max_norm
from hirota.numerics.problem import Profile

ONE_SIDED_SLOPE = np.array([-25, 48, -36, 16, -3]) / 12
SPACING = 2e-3  # Of those five points, in units of the data's own length scale.
TIMES = 17


def jump(profile: Profile, ends: tuple[float, float], scale: float) -> float:
    """The jump in value or, if it is larger, the jump in slope times the data's length scale."""
    if isinstance(profile, Sampled):
        return float(profile.jump)  # Its interpolant is periodic, whatever the samples are.
    x = near_ends(np.array(ends), scale)
    return float(mismatch(as_field("the data", profile(x), x), x, scale))


def near_ends(windows: Reals, scale: float) -> Reals:
    """Five points at each end of a window, or of each in an array of windows."""
    inward = SPACING * scale * np.arange(5)
    return np.concatenate((windows[..., :1] + inward, windows[..., 1:] - inward[::-1]), axis=-1)


def mismatch(values: Field, x: Reals, scale: float) -> Reals:
    """The jump, from the values at those points."""
    left = values[..., :5]
    right = values[..., :4:-1]  # Also from the end inwards.
    slope = abs((left + right) @ ONE_SIDED_SLOPE) / SPACING
    size = np.maximum(abs(left[..., 0] - right[..., 0]), slope)
    noise = abs(values).max(-1) * np.maximum(1e-10, 1e-11 * abs(x).max(-1) / scale)
    return np.where(size > noise, size, 0.0)


def length_scale(d: Discretization, level: Field) -> float:
    """The distance over which the data changes by its own size."""
    slope = max_norm(np.diff(level)) / d.grid.h
    return min(d.grid.length, max_norm(level) / slope) if slope > 0 else d.grid.length


def solution_jumps(d: Discretization, initial: Field) -> list[tuple[float, float]]:
    """(t, jump) of the initial value, or of the exact solution at several times."""
    problem = d.problem
    scale = length_scale(d, initial)
    if problem.initial is not None:
        return [(0.0, jump(problem.initial, problem.domain, scale))]
    exact = problem.exact
    assert exact is not None
    times = np.linspace(0, problem.final_time, TIMES).tolist()
    if not isinstance(exact, Wave):
        return [(t, jump(partial(exact, t), problem.domain, scale)) for t in times]
    x = near_ends(np.array([window(exact, t, problem.domain) for t in times]), scale)
    jumps = mismatch(exact(np.array(times)[:, None], x), x, scale)
    return list(zip(times, jumps.tolist(), strict=True))


def forcing_jump(d: Discretization, n: float) -> float:
    """The jump of the user's forcing at level n, relative to its size."""
    load = d.forcing(n)
    if d.problem.forcing is None or load is None:
        return 0.0
    size = max_norm(load)
    if not size > 0:
        return 0.0
    profile = partial(d.problem.forcing, d.time(n))
    return jump(profile, d.problem.domain, length_scale(d, load)) / size
