"""Arithmetic that does not overflow, for the points at which ordinary arithmetic has.

Far from a pulse, sinh(x)/cosh(x)² is tiny, but floating point makes it inf/inf. Here a number is a
mantissa and a power of two, whose exponent is itself a float.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from hirota.study.formulas import functions

LOG_2 = math.log(2)
EXPONENT_OF_ZERO = -1e300
FAR = 700  # Beyond it, cosh and sinh are one exponential each.


class Wide(NamedTuple):
    """mantissa × 2^exponent, elementwise."""

    mantissa: Any
    exponent: Any


def _times_power_of_two(value: Any, exponent: Any) -> Any:
    """In two halves, since the power alone may overflow where the product does not."""
    exponent = np.clip(exponent, -2000, 2000)
    half = np.floor(exponent / 2)
    return value * np.exp2(half) * np.exp2(exponent - half)


def widened(value: Any, exponent: Any = 0.0) -> Wide:
    """value × 2^exponent, with a mantissa near 1."""
    _, shift = np.frexp(np.abs(value))
    mantissa = _times_power_of_two(value, -shift)
    return Wide(mantissa, np.where(value == 0, EXPONENT_OF_ZERO, exponent + shift))


def narrowed(u: Wide) -> Any:
    """As ordinary numbers, which are 0 or inf outside their range."""
    return _times_power_of_two(u.mantissa, u.exponent)


def _add(u: Wide, v: Wide) -> Wide:
    exponent = np.maximum(u.exponent, v.exponent)
    first = u.mantissa * np.exp2(u.exponent - exponent)
    second = v.mantissa * np.exp2(v.exponent - exponent)
    return widened(first + second, exponent)


def _subtract(u: Wide, v: Wide) -> Wide:
    return _add(u, Wide(-v.mantissa, v.exponent))


def _multiply(u: Wide, v: Wide) -> Wide:
    return widened(u.mantissa * v.mantissa, u.exponent + v.exponent)


def _divide(u: Wide, v: Wide) -> Wide:
    return widened(u.mantissa / v.mantissa, u.exponent - v.exponent)


def _two_to_the(z: Any) -> Wide:
    real = np.maximum(np.real(z), EXPONENT_OF_ZERO)
    whole = np.floor(real)
    value = np.exp2(real - whole)
    if np.iscomplexobj(z):
        value = value * np.exp(1j * LOG_2 * z.imag)
    return widened(value, whole)


def _power(u: Wide, v: Wide) -> Wide:
    p = narrowed(v)
    size = np.where(u.mantissa == 0, 1, np.abs(u.mantissa))
    direction = functions.power(u.mantissa / size, p)
    return _multiply(widened(direction), _two_to_the(p * (np.log2(size) + u.exponent)))


def _log(u: Wide) -> Wide:
    return widened(np.emath.log(u.mantissa) + LOG_2 * u.exponent)


def _hyperbolic(function: Callable[[Any], Any], u: Wide) -> Wide:
    """cosh or sinh, whose argument is moved towards 0 and made up for by an exponential."""
    z = narrowed(u)
    excess = np.maximum(np.abs(z.real) - FAR, 0)
    near = np.clip(z.real, -FAR, FAR) + (z - z.real)
    return _multiply(widened(function(near)), _two_to_the(excess / LOG_2))


def apply(name: str, *operands: Wide) -> Wide:
    """One of `functions.OPERATIONS`."""
    ordinary = functions.OPERATIONS[name].compute
    u = operands[0]
    match name:
        case "+":
            return _add(*operands)
        case "-":
            return _subtract(*operands)
        case "*":
            return _multiply(*operands)
        case "/":
            return _divide(*operands)
        case "^":
            return _power(*operands)
        case "sqrt":
            return _power(u, widened(0.5))
        case "exp":
            return _two_to_the(narrowed(u) / LOG_2)
        case "log":
            return _log(u)
        case "cosh" | "sinh":
            return _hyperbolic(ordinary, u)
        case "cos" if np.iscomplexobj(u.mantissa):
            return _hyperbolic(np.cosh, _multiply(widened(1j), u))
        case "sin" if np.iscomplexobj(u.mantissa):
            return _multiply(widened(-1j), _hyperbolic(np.sinh, _multiply(widened(1j), u)))
        case "sech":
            return _divide(widened(1.0), _hyperbolic(np.cosh, u))
        case "abs" | "conj" | "re" | "im":
            return widened(ordinary(u.mantissa), u.exponent)
        case _:
            return widened(ordinary(narrowed(u)))
