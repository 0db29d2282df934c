"""A user's method gets all that the built-in ones get, and its mistakes are named or harmless."""

import numpy as np
import pytest

from hirota import InputError, Method, solve
from hirota.audit.subjects import soliton


def right(d, start, state):
    (u,) = state
    for n in range(start, d.steps):
        half = (u + d.step(u, d.tau / 2, u, d.forcing(n + 0.5))) / 2
        u = d.step(u, d.tau / 2, weight=list(abs(half) ** 2), forcing=d.forcing(n + 0.5))
        yield (u,)


def in_place(d, start, state):
    (u,) = state
    for (new,) in right(d, start, (u.copy(),)):
        u[:] = new
        yield [u]
        u[:] = np.nan


def raising(d, start, state):
    yield state
    yield (1 / 0,)


def bare(d, start, state):
    yield state[0]


def short(d, start, state):
    yield (state[0][1:],)


def few(d, start, state):
    for _ in range(start + 1, d.steps):
        yield state


def many(d, start, state):
    yield state
    yield from right(d, start, state)


def returning(d, start, state):
    return state


def meddling(d, start, state):
    d.x[0] = 0
    yield state


@pytest.mark.parametrize("levels", [right, in_place])
def test_it_gives_what_the_same_built_in_method_gives(levels, backend):
    mine, ours = (
        solve(soliton(), 100, 300, method=method, backend=backend)
        for method in (Method("mine", levels, 2, 2), "midpoint")
    )
    assert (mine.method, mine.orders) == ("mine", (2, 2))
    for name in ("final", "max_error", "l2_error", "h1_error_history", "mass", "snapshots"):
        np.testing.assert_allclose(getattr(mine, name), getattr(ours, name), atol=1e-7)


@pytest.mark.parametrize(
    ("levels", "line", "cause"),
    [
        (raising, 2, "ZeroDivisionError"),
        (bare, 0, r"Write `yield \(u,\)`"),
        (short, 0, r"shape \(299,\)"),
        (few, 0, "stops after level 99 of 100"),
        (many, 0, "goes past level 100"),
        (returning, 0, "does not yield"),
        (meddling, 1, "read-only"),
    ],
)
@pytest.mark.filterwarnings("ignore::hirota.AccuracyWarning")
def test_a_mistake_is_named_with_its_file_and_line(levels, line, cause):
    place = f"test_own_method.py, line {levels.__code__.co_firstlineno + line}: "
    with pytest.raises(InputError, match=f"{place}.*{cause}"):
        solve(soliton(), 100, 300, method=Method("mine", levels, 2, 2))


@pytest.mark.parametrize(
    "arguments", [("=A1", right, 2, 2), ("a", None, 2, 2), ("a", right, 0, 2), ("a", right, 2, "2")]
)
def test_a_bad_record_is_refused(arguments):
    with pytest.raises(InputError):
        Method(*arguments)


@pytest.mark.parametrize("cost", [5, (1, -1), ("1", 1)])
def test_a_bad_cost_is_refused(cost):
    with pytest.raises(InputError, match="cost must be"):
        Method("a", right, 2, 2, cost=cost)
