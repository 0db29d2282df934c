"""What can go wrong. Every message names the cause and the fix."""

import difflib
import numbers
from collections.abc import Iterable

LARGEST = 1e50  # Products of a few such numbers still do not overflow.


class HirotaError(Exception):
    """A failure that the user can fix, shown without a traceback on the command line."""


class InputError(HirotaError, ValueError):
    """An argument, a config or a file that cannot be used."""


class DivergenceError(HirotaError, FloatingPointError):
    """The solution stopped being finite."""


class StorageError(HirotaError, OSError):
    """A file could not be written."""


class AccuracyWarning(UserWarning):
    """The result of a run should not be trusted."""


def finite(name: str, value: object) -> float:
    """The value as a float, if it is a finite real number."""
    is_nan = isinstance(value, numbers.Real) and value != value
    if isinstance(value, bool) or not isinstance(value, numbers.Real) or is_nan:
        raise InputError(f"{name} must be a finite real number, not {value!r}.")
    if value < -LARGEST or not value <= LARGEST:
        raise InputError(f"{name} must be finite, and at most {LARGEST:g} in size. Rescale it.")
    return float(value)


def whole(name: str, value: object, least: int, most: int) -> int:
    """The value as an int, if it is a whole number in the range."""
    number = finite(name, value)
    if not least <= number <= most or number != int(number):
        raise InputError(
            f"{name} must be a whole number from {least} to {most:,}, not {number:.12g}."
        )
    return int(number)


def suggest(word: object, known: Iterable[str]) -> str:
    """The fix for an unknown name: the nearest known one, or all of them."""
    known = list(known)
    close = difflib.get_close_matches(str(word).lower()[:100], known, n=1)
    if close:
        return f"Did you mean {close[0]!r}?"
    return f"Choose from: {', '.join(known[:40])}."


def choice(name: str, value: str, known: Iterable[str]) -> str:
    """The value, if it is one of the known ones."""
    known = list(known)
    if value not in known:
        raise InputError(f"unknown {name} {value!r}. {suggest(value, known)}")
    return value
