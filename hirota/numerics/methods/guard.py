"""Running a user's method, so that a mistake in it does no harm or is reported with its place."""

import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

import numpy as np

from hirota.errors import HirotaError, InputError
from hirota.numerics.discretization import Discretization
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
        raise InputError(f"{file}{f', line {line}' if line else ''}: {cause}.") from error


def states(method: Method, d: Discretization, start: int, state: State) -> Iterator[State]:
    """The states after level `start`, which are the caller's to keep."""
    built_in = method in METHODS.values()
    return method.levels(d, start, state) if built_in else _guarded(method, d, start, state)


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


def can_resume(method: Method, d: Discretization) -> bool:
    """Whether the state holds all that the method needs, as a trial of a few steps shows."""
    trial = list(islice(states(method, d, 0, (d.initial(),)), 5))
    middle = (len(trial) + 1) // 2
    again = states(method, d, middle, trial[middle - 1])
    return all(np.array_equal(a[0], b[0]) for a, b in zip(trial[middle:], again, strict=False))
