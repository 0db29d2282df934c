"""All the checks of one method on one problem."""

from functools import cached_property

from hirota.numerics.accuracy.probes.evolution import Evolution
from hirota.numerics.accuracy.probes.finding import SOLVES, Finding, Verdict, faults
from hirota.numerics.accuracy.probes.probe import Subject
from hirota.numerics.accuracy.probes.terms import TermProbes
from hirota.numerics.methods.method import Method
from hirota.numerics.problem import Problem


class Report:
    """The terms are probed at once. The costlier checks are made when they are asked for."""

    def __init__(self, method: Method, problem: Problem) -> None:
        self.subject = Subject.of(method, problem)
        self.terms = TermProbes(self.subject)
        self.evolution = Evolution(self.subject)

    @cached_property
    def factors(self) -> list[Finding]:
        return self.terms.factors()

    @cached_property
    def limit(self) -> Finding:
        if self.terms.own_source:
            return Finding("limit", "the solution", self.terms.obstacle, Verdict.NOT_TESTED)
        return self.evolution.limit()

    @cached_property
    def time_orders(self) -> list[Finding]:
        findings = [self.evolution.time_order(forced=False)]
        if self.subject.forced:
            findings.append(self.evolution.time_order(forced=True))
        return findings

    @cached_property
    def resuming(self) -> Finding:
        return self.evolution.resuming()

    @property
    def findings(self) -> list[Finding]:
        orders = self.time_orders + self.terms.space_orders()
        return [*self.factors, self.limit, *orders, self.resuming]

    @property
    def inconsistency(self) -> str:
        """Why the method does not solve the equation, or nothing if no probe says so."""
        wrong = [finding for finding in self.factors if finding.inconsistent]
        factors = {finding.found for finding in wrong if finding.fault.startswith(SOLVES)}
        if len(wrong) == len(self.terms.true) > 1 and len(factors) == 1:
            return f"{faults(wrong)}, as if each step were {factors.pop()} τ long"
        return faults(wrong or [self.limit])

    @property
    def lost_order(self) -> str:
        """Why a consistent method does not reach its orders, or nothing if no probe says so."""
        failed = list(self.factors)
        for orders in (self.time_orders, self.terms.space_orders()):
            # An order that is lost without the forcing is lost with it too.
            failed += [finding for finding in orders if finding.verdict == Verdict.FAILED][:1]
        return faults(failed)

    @property
    def summary(self) -> str:
        """The gravest fault that the checks find, or nothing if all pass."""
        return self.inconsistency or self.lost_order or faults([self.resuming])
