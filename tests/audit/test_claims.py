"""The audit can fail: a wrong scheme or a wrong operator flips its verdicts."""

import numpy as np
import pandas as pd
import pytest

from hirota.audit import TOPICS
from hirota.audit.mollifier import mollify
from hirota.audit.topics import conservation, growth, lemmas, orders
from hirota.numerics import methods
from hirota.numerics.grid import Grid


def verdicts(topic):
    parts = TOPICS[topic.__name__.rpartition(".")[2]]
    table = topic.summarise(pd.DataFrame(row for part in parts for row in topic.measure(part)))
    return [claim.verdict for claim in topic.judge(table)]


def lagging(d, start, state):
    """Step 2 at every level: the weight is half a step behind, so it is of first order in τ."""
    (now,) = state
    for _ in range(d.steps):
        yield (now := d.step(now, d.tau / 2, now, None, now),)


def test_a_scheme_of_first_order_fails(monkeypatch):
    grids = {
        part: [(n, min(j, 4096)) for n, j in pairs[-2:]] for part, pairs in orders.GRIDS.items()
    }
    monkeypatch.setattr(orders, "GRIDS", grids)
    assert verdicts(orders)[0] == "confirmed"
    assert verdicts(conservation) == ["confirmed"] * 2
    monkeypatch.setitem(methods.METHODS, "zouraris", lagging)
    assert verdicts(orders) == verdicts(conservation) == ["FAILS"] * 2


@pytest.mark.parametrize(
    ("name", "wrong", "expected"),
    [
        ("average", lemmas.average, ["confirmed", "confirmed"]),
        ("average", lambda v: (np.roll(v, 1) + v) / 2, ["FAILS", "confirmed"]),
        ("mollify", lambda grid, lam, exact, w: w, ["confirmed", "FAILS"]),
    ],
)
def test_the_lemmas_hold_of_the_packages_operators_only(name, wrong, expected, monkeypatch):
    monkeypatch.setattr(lemmas, "TRIALS", 200)
    monkeypatch.setattr(lemmas, name, wrong)
    assert verdicts(lemmas) == expected


@pytest.mark.parametrize(("distance", "result"), [(0.5, 0.5), (1, 1), (1.5, 0.75), (2, 0), (9, 0)])
def test_the_mollifier_is_the_papers(distance, result):
    exact = np.full(8, 2j)
    assert mollify(Grid((0, 1), 8), 1, exact, exact + distance) == pytest.approx(exact + result)


def test_the_measured_growth_rate_is_the_predicted_one():
    assert growth.measured(1, 0.5) == pytest.approx(growth.predicted(1), rel=0.05)
    assert growth.measured(0.5, 0.5) == growth.predicted(2) == 0
