"""The factor that a method gives each term of the equation, and its order in h.

A result counts only if steps of two lengths agree on it. That sets aside instability, round-off,
the tolerance of an iteration, and errors such as h⁴/τ that grow as the steps shrink.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from hirota.numerics.accuracy.probes.finding import SOLVES, Finding, Verdict
from hirota.numerics.accuracy.probes.orders import judge_order
from hirota.numerics.accuracy.probes.probe import NotTakenError, Subject
from hirota.numerics.accuracy.probes.slopes import NODES, SHORTER, Slopes, Term, Terms, factor
from hirota.numerics.grid import Field
from hirota.numerics.methods.method import Method

GRIDS = (NODES, 2 * NODES, 4 * NODES, 8 * NODES)
ATTEMPTS = 6
TOLERANCE = 0.01  # Of a term's size.
NO_FALL = 0.75  # An error that keeps this share of its size on twice the points does not vanish.
ABSENT = "the problem has no such term"
NEGLIGIBLE = 1e-7  # Of a term's size.


@dataclass(frozen=True)
class Reading:
    """One term on each of the grids, with steps of two lengths."""

    slopes: Slopes  # The attempt with the shorter steps.
    true: Field
    longer: list[Field]
    shorter: list[Field]

    def share(self, values: Field) -> float:
        """Their size, as a share of the true term's."""
        return float(np.linalg.norm(values) / np.linalg.norm(self.true))

    def limit(self, values: list[Field]) -> Field:
        """The limit as h → 0, by Richardson's extrapolation from the last two grids."""
        order = self.slopes.subject.method.space_order or math.inf
        return np.asarray(values[-1] + (values[-1] - values[-2]) / (2**order - 1))

    @property
    def verdict(self) -> Verdict:
        error = self.share(self.limit(self.shorter) - self.true)
        coarser_error = self.share(self.limit(self.shorter[:-1]) - self.true)
        doubt = self.share(self.limit(self.shorter) - self.limit(self.longer))
        if error < TOLERANCE and doubt < TOLERANCE:
            return Verdict.PASSED
        if doubt < error / 5 and error > NO_FALL * coarser_error:
            return Verdict.FAILED
        return Verdict.NOT_TESTED

    def changes_with_h(self) -> list[float]:
        """The change from each grid to the next, or 0 once it is too small to be measured."""
        changes = []
        for shorter, longer in zip(pairwise(self.shorter), pairwise(self.longer), strict=True):
            change = self.share(shorter[1] - shorter[0])
            doubt = self.share(shorter[1] - shorter[0] - longer[1] + longer[0])
            changes.append(change if change > max(NEGLIGIBLE, 5 * doubt) else 0.0)
        return changes


class TermProbes:
    """Shortens the steps until each term has a verdict, or the attempts are used up."""

    def __init__(self, subject: Subject) -> None:
        self.subject = subject
        self.true = Slopes(subject, 0).true_terms()
        self.readings: dict[Term, Reading] = {}
        self.obstacle = "it depends on the step"  # Why a term of the problem has no reading.
        self.own_source = subject.forced and Slopes(subject, 0).has_own_source()
        if self.own_source:
            self.obstacle = "it has a forcing of its own"
        else:
            self._read()

    def _read(self) -> None:
        taken: list[list[Terms]] = []  # By attempt and by grid, since the last that broke down.
        for attempt in range(ATTEMPTS):
            if len(self.readings) == len(self.true):
                return
            slopes = Slopes(self.subject, attempt)
            try:
                taken.append([slopes.measured_terms(points) for points in GRIDS])
            except NotTakenError as error:
                self.obstacle = str(error)
                taken = []
            if len(taken) >= 2:
                self._compare(slopes, *taken[-2:])
            if len(taken) >= 3:  # A small term is hidden by the time error of a much larger one.
                self._compare(slopes, _extrapolated(*taken[-3:-1]), _extrapolated(*taken[-2:]))

    def _compare(self, slopes: Slopes, longer: list[Terms], shorter: list[Terms]) -> None:
        for term, true in self.true.items():
            before = [terms[term] for terms in longer]
            after = [terms[term] for terms in shorter]
            reading = Reading(slopes, true, before, after)
            if reading.verdict != Verdict.NOT_TESTED:
                self.readings.setdefault(term, reading)

    def factors(self) -> list[Finding]:
        """A finding for each of the five terms, and for the forcing's time if there is one."""
        findings = [self._factor(term) for term in Term]
        if self.subject.forced:
            findings.append(self._forcing_time())
        return findings

    def _factor(self, term: Term) -> Finding:
        check = f"factor of {term}"
        if term not in self.true:
            return Finding(check, "1", ABSENT, Verdict.NOT_TESTED)
        if term not in self.readings:
            return Finding(check, "1", self.obstacle, Verdict.NOT_TESTED)
        reading = self.readings[term]
        limit = reading.limit(reading.shorter)
        multiple = factor(limit, reading.true)
        found = _number(multiple)
        if reading.verdict == Verdict.PASSED:
            return Finding(check, "1", found, Verdict.PASSED)
        name = "the forcing" if term == Term.FORCING else f"the term with {term}"
        if reading.share(limit) < TOLERANCE:
            fault = f"ignores {name}"
        elif reading.share(limit - multiple * reading.true) > 2 * TOLERANCE * max(1, abs(multiple)):
            found = "another form"
            fault = f"gives {name} another form"
        elif reading.share(limit - reading.limit(reading.shorter[:-1])) > abs(multiple) / 4:
            found = "it depends on h"
            fault = f"gives {name} a wrong power of h"
        else:
            fault = f"{SOLVES}{found} {term} in place of {term}"
        return Finding(check, "1", found, Verdict.FAILED, fault, inconsistent=True)

    def _forcing_time(self) -> Finding:
        check = "time of f"
        reading = self.readings.get(Term.FORCING)
        if reading is None:
            return Finding(check, "t", self.obstacle, Verdict.NOT_TESTED)
        if reading.share(reading.shorter[0]) > TOLERANCE:
            with suppress(NotTakenError):
                return _delay(check, reading.slopes.forcing_delay(NODES), self.subject.method)
        return Finding(check, "t", "the forcing has no effect", Verdict.NOT_TESTED)

    def space_orders(self) -> list[Finding]:
        """The lowest order in h among the terms, without the forcing and with it."""
        unforced = [term for term in self.true if term != Term.FORCING]
        findings = [self._space_order("in h", unforced)]
        if self.subject.forced:
            findings.append(self._space_order("in h, with f", list(self.true)))
        return findings

    def _space_order(self, where: str, terms: Sequence[Term]) -> Finding:
        order = self.subject.method.space_order
        series = [self.readings[term].changes_with_h() for term in terms if term in self.readings]
        return judge_order(where, order, series, self.obstacle if terms else ABSENT)


def _extrapolated(longer: list[Terms], shorter: list[Terms]) -> list[Terms]:
    """The terms on each grid, without the part of their error that is proportional to τ."""
    return [
        {term: after[term] + (after[term] - before[term]) / (SHORTER - 1) for term in after}
        for before, after in zip(longer, shorter, strict=True)
    ]


def _delay(check: str, steps: float, method: Method) -> Finding:
    """A delay of a step or two is consistent, but it leaves an error of first order."""
    if abs(steps) > 2:
        fault = "takes the forcing at the wrong times (d.forcing takes the level n)"
        return Finding(check, "t", "another time", Verdict.FAILED, fault, inconsistent=True)
    if abs(steps) < 0.05:
        return Finding(check, "t", "t", Verdict.PASSED)
    found = f"t {'+' if steps > 0 else '-'} {abs(steps):.2g} τ"
    if method.time_order == 1:
        return Finding(check, "t", found, Verdict.PASSED)
    return Finding(check, "t", found, Verdict.FAILED, f"takes the forcing at {found} in place of t")


def _number(value: complex) -> str:
    """To about two digits, and with an imaginary part only if it has one."""
    decimals = 2 - max(0, math.floor(math.log10(abs(value) / 3 + 1e-9)) + 1)
    real = round(value.real, decimals) + 0.0  # The sum has no negative zero.
    imaginary = round(value.imag, decimals)
    if not imaginary:
        return f"{real:g}"
    if not real:
        return f"{imaginary:g}i"
    return f"({real:g}{imaginary:+g}i)"
