"""Rates, and the comparison with the printed values."""

import math

import pandas as pd
import pytest

from hirota import HirotaError, paper
from hirota.analysis import comparison
from hirota.analysis.rates import rates
from hirota.pipeline.jobs import verdicts
from hirota.rendering import plain

PRINTED = comparison.read_printed(paper.PRINTED)
AS_PRINTED = {(row.experiment, row.nu): row.error for row in PRINTED.itertuples()}


def test_rates_when_nu_does_not_double_or_an_error_is_zero():
    nu, errors = pd.Series([10, 30, 45, 50]), pd.Series([1, 1 / 9, 1 / 9 / 1.5**4, 0])
    found = rates(pd.Series(["a"] * 4), nu, errors)
    assert found.tolist() == pytest.approx([math.nan, 2, 4, math.nan], nan_ok=True)


def test_the_printed_rates_follow_from_the_printed_errors():
    frame = comparison.compare(PRINTED, AS_PRINTED)
    assert frame["quantity"].value_counts().to_dict() == {"error": 27, "rate": 22}
    assert comparison.summary(frame).startswith(
        "27 of 27 printed errors match in all six digits; 22"
    )


@pytest.mark.parametrize(
    ("name", "nu", "factor"), [("soliton", 800, 1.00001), ("example1_hirota", 20, 1.0014)]
)
def test_a_value_out_of_tolerance_fails_and_is_named(name, nu, factor, tmp_path, monkeypatch):
    frame = comparison.compare(PRINTED, AS_PRINTED | {(name, nu): AS_PRINTED[name, nu] * factor})
    (table := tmp_path / "c.csv").write_text(plain.csv(plain.comparison_text(frame)))
    assert "OUTSIDE THEIR REGRESSION BOUNDS" in comparison.summary(frame)
    monkeypatch.setattr(verdicts, "COMPARISON", table)
    with pytest.raises(HirotaError, match=f"{name}, nu = {nu}: the error is"):
        verdicts.comparison([tmp_path / "ok"])
    assert not (tmp_path / "ok").exists()


def test_with_no_run_of_the_papers_nothing_is_comparable():
    assert set(comparison.compare(PRINTED, {})["verdict"]) == {"not comparable"}
