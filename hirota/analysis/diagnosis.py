"""`hirota.verify`: the checks of a method, as a table."""

import pandas as pd

from hirota.numerics.accuracy.probes.report import Report
from hirota.numerics.methods import as_method
from hirota.numerics.methods.method import Method
from hirota.numerics.problem import Problem


def verify(method: str | Method, problem: Problem) -> pd.DataFrame:
    """Test whether a method solves the problem's equation, and find the term at fault if not.

    The method runs for about a second, on small problems with the same coefficients and domain.
    The result has a row for each check, and the columns `check`, `expected`, `found` and `verdict`.
    The checks are the factor that the method gives each term, the time at which it takes the
    forcing, its limit, its orders in τ and in h, and whether it resumes from its own state.

    A verdict is "passed", "FAILED" or "not tested". The last is for a term that the problem does
    not have, and for a probe that the method cannot take.
    """
    findings = Report(as_method(method), problem).findings
    rows = [(each.check, each.expected, each.found, each.verdict.value) for each in findings]
    return pd.DataFrame(rows, columns=["check", "expected", "found", "verdict"])
