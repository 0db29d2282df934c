"""A periodic initial value problem."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from hirota.errors import LARGEST, InputError, finite
from hirota.numerics.equation import Equation
from hirota.numerics.exact.wave import Wave
from hirota.numerics.grid import Reals

Function = Callable[[float, Reals], ArrayLike]
Profile = Callable[[Reals], ArrayLike]


@dataclass(frozen=True, init=False)
class Problem:
    """The equation on [0, T] × one period.

    Give either `exact(t, x)`, against which the errors are measured, or `initial(x)`. These and
    `forcing(t, x)` get an array of x. A periodic exact solution can supply the `domain`.
    """

    equation: Equation
    domain: tuple[float, float]
    final_time: float
    exact: Function | None
    initial: Profile | None
    forcing: Function | None

    def __init__(
        self,
        equation: Equation,
        domain: tuple[float, float] | None = None,
        final_time: float | None = None,
        *,
        exact: Function | None = None,
        initial: Profile | None = None,
        forcing: Function | None = None,
    ) -> None:
        if not isinstance(equation, Equation):
            raise InputError(f"equation must be a hirota.Equation, not {equation!r}.")
        if (exact is None) == (initial is None):
            raise InputError("give one of exact and initial, and not both.")
        functions = {"exact": exact, "initial": initial, "forcing": forcing}
        for name, function in functions.items():
            if function is not None and not callable(function):
                raise InputError(f"{name} must be a function, not a {type(function).__name__}.")
        final_time = finite("final_time", final_time)
        if final_time <= 0:
            raise InputError(f"final_time must be positive, not {final_time:g}.")
        if isinstance(exact, Wave):
            if forcing is None and exact.equation != equation:
                raise InputError(
                    f"the exact solution is that of {exact.equation}, not of {equation}. "
                    "Build it from the problem's equation."
                )
            domain = exact.domain if domain is None else domain
        # The class is frozen, so its fields cannot be assigned one by one.
        vars(self).update(
            functions, equation=equation, domain=interval(domain), final_time=final_time
        )


def interval(domain: tuple[float, float] | None) -> tuple[float, float]:
    """The domain's ends as floats, if they make an interval that a grid can divide."""
    if domain is None:
        raise InputError("domain is missing. Give the two ends of one period.")
    if np.shape(domain) != (2,):
        raise InputError(f"domain must be two numbers, the ends of one period, not {domain!r}.")
    left, right = (finite("each end of the domain", end) for end in domain)
    if left >= right:
        raise InputError(
            f"the domain [{left:g}, {right:g}] is reversed or empty. Put the smaller end first."
        )
    length = right - left
    lost_in_round_off = length < 1e6 * math.ulp(left)
    if lost_in_round_off or not 1 / LARGEST < length < LARGEST:
        raise InputError(f"the domain [{left!r}, {right!r}] is too short or too long. Rescale x.")
    return left, right
