"""Formulas against SymPy, and anything else against a clean refusal."""

import cmath
import contextlib
import math

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from hirota import Equation, InputError
from hirota.study.expression import FUNCTIONS
from hirota.study.formula import Formula, InitialFormula, number

E, X = Equation(0.5, 2, -0.25, 3), np.array([0.3, 1.1])
t, x = sp.symbols("t x", real=True)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1/8", 0.125),
        ("2*pi", math.tau),
        ("2·π", math.tau),
        ("1e-3", 0.001),
        ("1.0D-3", 0.001),
        ("0,5", 0.5),
        ("−2^2", -4),
        ("2^3^2", 512),
        ("010", 10),
        ("sqrt(4)²", 4),
    ],
)
def test_numbers(text, value):
    assert number(text) == value


@pytest.mark.parametrize("text", ["1,000", ".nan", "inf", "1e999", "1/0", "i", "x", "", "yes"])
def test_what_is_not_one_real_number(text):
    with pytest.raises(InputError):
        number(text)


@pytest.mark.parametrize(
    "text",
    [
        "sech(x)^2 * exp(i*pi*rho*t)",
        "Sech(X)**2 * EXP(I*π*ρ*t)",
        "abs(1/cosh(x))² * e^(1j*pi*t/2)",
        "exp(0.5i*Pi*t - 2*ln(cosh(x)))",
    ],
)
def test_the_ways_that_people_write_one_formula(text):
    expected = cmath.exp(0.35j * math.pi) / np.cosh(X) ** 2
    np.testing.assert_allclose(Formula(text, E)(0.7, X), expected, rtol=1e-14)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("__import__('os').system('true')", "cannot stand"),
        ("x.real", "cannot read"),
        ("x if x else t", "unknown name 'if'"),
        ("exit(1)", "unknown function"),
        ("seck(x)", "Did you mean 'sech'"),
        ("sigmaa*x", "Did you mean 'sigma'"),
        ("sin x", "is a function"),
        ("(x", "brackets"),
        ("9**9**9**9", "too large"),
        ("x+" * 1001 + "x", "2000 characters"),
        ("(" * 51 + "x" + ")" * 51, "50 deep"),
        ("-" * 1900 + "x", "chained|cannot read"),
    ],
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        Formula(text, E)


def test_initial_data_may_not_depend_on_time():
    with pytest.raises(InputError, match="unknown name 't'"):
        InitialFormula("x*t", E)


def test_deep_nesting_does_not_swell_the_derivatives():
    formula = Formula("sin(" * 49 + "x + t" + ")" * 49, E, forcing=True)
    assert len(formula.moving) < 50 * 49


def check_forcing(text):
    names = {
        "x": x,
        "t": t,
        "i": sp.I,
        "conj": sp.conjugate,
        "abs": lambda z: sp.sqrt(z * z.conjugate()),
    }
    names |= {
        "re": lambda z: (z + z.conjugate()) / 2,
        "im": lambda z: (z - z.conjugate()) / 2 / sp.I,
    }
    u = sp.sympify(text, names)
    parts = [u, u.diff(t), *(u.diff(x, n) for n in (1, 2, 3))]
    u, ut, ux, uxx, uxxx = (complex(part.subs({t: 0.7, x: 0.3}).evalf()) for part in parts)
    assume(abs(u) + abs(uxxx) < 1e6)
    f = ut - 1j * E.rho * uxx + E.sigma * uxxx + abs(u) ** 2 * (3 * E.alpha * ux - 1j * E.delta * u)
    assert np.ravel(Formula(text, E)(0.7, X))[0] == pytest.approx(u, rel=1e-9, abs=1e-9)
    assert np.ravel(Formula(text, E, forcing=True)(0.7, X))[0] == pytest.approx(
        f, rel=1e-9, abs=1e-9
    )


@settings(max_examples=len(FUNCTIONS) + 2)
@given(st.sampled_from([*FUNCTIONS, "(2 + x)^", "1/"]))
def test_the_forcing_of_each_function_is_sympys(name):
    check_forcing(f"{name}(x*t + 1/2 + i*x^2)")


FORMULAS = st.recursive(
    st.sampled_from(["x", "t", "i", "2", "0", "1", "0.5"]),
    lambda inner: (
        st.builds("({} {} {})".format, inner, st.sampled_from("+-*"), inner)
        | st.builds("{}({})".format, st.sampled_from(["sin", "exp", "cosh", "-"]), inner)
        | st.builds("({})^2".format, inner)
    ),
    max_leaves=5,
)


@settings(max_examples=40)
@given(FORMULAS)
def test_the_forcing_of_random_formulas_is_sympys(text):
    check_forcing(text)


PIECES = [*"xt()^*/+-.,0 9ei_π\0[]:=\\", "**", "sin", "1e308", "log", "abs", "not ", "lambda", "0x"]


@settings(max_examples=500)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=10))
def test_any_text_is_a_formula_or_is_refused_cleanly(text):
    with contextlib.suppress(InputError):
        assert np.shape(Formula(text, E, forcing=True)(0.5, X)) in ((), X.shape)
