"""The table of the paper's claims with their verdicts, followed by our own findings."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from hirota.audit.topic import Claim, Finding
from hirota.audit.topics import BY_NAME


@dataclass(frozen=True)
class Row:
    claim: str
    verdict: str
    evidence: str
    criterion: str
    table: str  # The file that holds the evidence.
    source: str


def claims_table(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """Judge each topic's table. The claims come in the order of their equations."""
    claims = []
    findings = []
    for name, table in tables.items():
        path = f"tables/audit/{name}.csv"
        for result in BY_NAME[name].judge(table):
            if isinstance(result, Claim):
                claims.append(claim_row(result, path))
            else:
                findings.append(finding_row(result, path))
    claims.sort(key=first_equation)
    return pd.DataFrame(claims + findings)


def claim_row(claim: Claim, path: str) -> Row:
    """A claim with its verdict."""
    verdict = claim.verdict.value
    return Row(claim.claim, verdict, claim.evidence, claim.criterion, path, claim.source)


def finding_row(finding: Finding, path: str) -> Row:
    """A finding, which has neither a criterion nor a source."""
    return Row(finding.subject, finding.verdict.value, finding.evidence, "", path, "")


def first_equation(row: Row) -> tuple[int, int]:
    """The first equation that a claim cites: (2, 13) for "Lemma 2.3, (2.13)–(2.14)"."""
    section, number = re.findall(r"\((\d)\.(\d+)", row.source)[0]
    return int(section), int(number)
