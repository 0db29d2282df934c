"""Running a user's method, so that a mistake in it does no harm or is reported with its place."""

import math
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

import numpy as np

from hirota.errors import HirotaError, InputError
from hirota.numerics.discretization import Discretization
from hirota.numerics.grid import max_norm
from hirota.numerics.methods import METHODS
from hirota.numerics.methods.method import Method, State

LOOP = "Yield one state for each n in range(start, d.steps)."


@contextmanager
def blaming(file: str, line: int | None = None) -> Iterator[None]:
    """Turn an exception into a message that names the last line of this file that it passed."""
    try:
        yield
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
        line = frames[-1].lineno if frames else getattr(error, "lineno", line)
        cause = str(getattr(error, "msg", error)).rstrip(".")
        if not isinstance(error, HirotaError):
            cause = f"{type(error).__name__}: {cause}. Fix it there"
        place = f"{file}, line {line}" if line else file
        raise InputError(f"{place}: {cause}.") from error


def is_built_in(method: Method) -> bool:
    """Whether it is one of hirota's own methods, and not a user's."""
    return method in METHODS.values()


def states(method: Method, d: Discretization, start: int, state: State) -> Iterator[State]:
    """The states after level `start`, which are the caller's to keep."""
    if is_built_in(method):
        return method.levels(d, start, state)
    return _guarded(method, d, start, state)


def _guarded(method: Method, d: Discretization, start: int, state: State) -> Iterator[State]:
    code = getattr(method.levels, "__code__", None)
    with blaming(code.co_filename, code.co_firstlineno) if code else blaming(method.name):
        stream = method.levels(d, start, tuple(part.copy() for part in state))
        if not isinstance(stream, Iterator):
            raise InputError(f"the method {method.name} returns, and does not yield. {LOOP}")
        for n in range(start + 1, d.steps + 1):
            try:
                state = _copied(next(stream), d)
            except StopIteration:
                raise InputError(
                    f"the method {method.name} stops after level {n - 1} of {d.steps}. {LOOP}"
                ) from None
            if n == d.steps and list(islice(stream, 1)):
                raise InputError(f"the method {method.name} goes past level {n}, the last. {LOOP}")
            yield state


def _copied(state: object, d: Discretization) -> State:
    if not isinstance(state, tuple | list) or not state:
        raise InputError(
            f"a state must be a tuple of arrays, and this is of type {type(state).__name__}. "
            "Write `yield (u,)`."
        )
    level, *rest = (np.array(part) for part in state)
    if any(part.dtype.kind not in "biufc" for part in (level, *rest)):
        raise InputError("a state may hold only numbers and arrays of numbers. Leave out the rest.")
    if level.shape != d.x.shape:
        raise InputError(
            f"a state starts with an array of shape {level.shape}. Put first the solution at the "
            f"{d.x.size} nodes."
        )
    return np.ascontiguousarray(level, dtype=complex), *rest


def resuming_error(method: Method, d: Discretization, count: int) -> float:
    """How far the first `count` levels move if the method goes on from a state that it yielded.

    That is 0 if the state holds all that the method needs, and infinite if going on raises.
    """
    trial = list(islice(states(method, d, 0, (d.initial(),)), count))
    distances = [0.0]
    for start, state in enumerate(trial[:-1], 1):
        resumed = states(method, d, start, state)
        try:
            for first, second in zip(trial[start:], resumed, strict=False):
                distances.append(max_norm(first[0] - second[0]))
        except InputError:
            return math.inf
    return float(np.max(distances))
