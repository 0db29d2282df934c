"""What a method is. Built-in methods and users' own are records of this one kind."""

import re
from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from hirota.errors import InputError, finite, whole
from hirota.numerics.discretization import Discretization

State = tuple[NDArray[Any], ...]
Levels = Callable[[Discretization, int, State], Iterator[State]]


@dataclass(frozen=True)
class Method:
    """A time-stepping scheme, to be given to `solve` or `convergence`, or named in a config.

    `levels(d, start, state)` is a generator. It gets the state at time level `start`, and yields
    the state at each later level, up to `d.steps`. A state is a tuple of arrays: first the solution
    at the nodes, then whatever else the scheme needs to go on. At level 0 it holds only the
    initial value. `d` is the problem on its grid, a `Discretization`.

    The error should be of size τ^`time_order` + h^`space_order`, and the error estimate relies on
    that. A `space_order` of None means spectral accuracy.

    `cost` is the microseconds that a step takes, plus the nanoseconds that it takes for each point.
    It sets the time that a cluster is asked for.
    """

    name: str
    levels: Levels
    time_order: int
    space_order: int | None
    _: KW_ONLY
    cost: tuple[float, float] = (150, 300)

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not re.fullmatch(r"\w[^\n\r]{0,63}", self.name):
            raise InputError(
                "a method's name must start with a letter or a digit, and have at most 64 "
                f"characters. Change {self.name!r}."
            )
        if not callable(self.levels):
            raise InputError(f"levels must be a generator function, not {self.levels!r}.")
        object.__setattr__(self, "time_order", whole("time_order", self.time_order, 1, 20))
        if self.space_order is not None:
            object.__setattr__(self, "space_order", whole("space_order", self.space_order, 1, 20))
        if np.shape(self.cost) != (2,) or min(finite("cost", part) for part in self.cost) < 0:
            raise InputError(f"cost must be two numbers, neither negative, not {self.cost!r}.")
