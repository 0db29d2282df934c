# These rules run the same command as `solve`, `compare` and `verdict`, on other files.

from hirota.audit import FIGURES, TOPICS

EVIDENCE = {
    topic: expand("results/audit/{topic}/{part}.csv", topic=topic, part=parts)
    for topic, parts in TOPICS.items()
}
AUDIT = [
    *EVIDENCE.values(),
    expand("figures/audit/{picture}.png", picture=FIGURES),
    "docs/replication.md",
    "results/audit.txt",
]


# The measurements for one part of one of the audit's topics.
use rule solve as evidence with:
    input:
        outdated=unless_current("results/audit/{topic}/{part}.csv"),
    output:
        "results/audit/{topic}/{part}.csv",
    log:
        "results/logs/audit/{topic}/{part}.log",


# Gather a topic's parts into its table.
use rule compare as summarise with:
    input:
        outdated=unless_current("tables/audit/{topic}.csv"),
        parts=lambda wildcards: EVIDENCE[wildcards.topic],
    output:
        csv="tables/audit/{topic}.csv",
        html=report(
            "results/pages/audit/{topic}.html",
            caption="../report/evidence.rst",
            category="Audit",
            subcategory="Evidence",
            labels={"topic": "{topic}"},
        ),
    log:
        "results/logs/audit/{topic}.log",


# Judge each of the paper's claims by its evidence.
use rule compare as judge with:
    input:
        outdated=unless_current("tables/claims.csv"),
        tables=expand("tables/audit/{topic}.csv", topic=TOPICS),
    output:
        csv="tables/claims.csv",
        html=report(
            "results/pages/claims.html",
            caption="../report/claims.rst",
            category="Audit",
            subcategory="Verdicts",
            labels={"table": "claims"},
        ),
    log:
        "results/logs/claims.log",


# Fail if a claim does.
use rule verdict as audit_verdict with:
    input:
        outdated=unless_current("results/audit.txt"),
        table="tables/claims.csv",
    output:
        "results/audit.txt",
    log:
        "results/logs/audit.log",


use rule compare as audit_figure with:
    input:
        outdated=unless_current("figures/audit/{picture}.png"),
        tables=lambda wildcards: expand(
            "tables/audit/{topic}.csv", topic=FIGURES[wildcards.picture]
        ),
    output:
        report(
            "figures/audit/{picture}.png",
            caption="../report/picture.rst",
            category="Audit",
            subcategory="Figures",
            labels={"figure": "{picture}"},
        ),
    log:
        "results/logs/figures/audit/{picture}.log",


# Write the replication report, with every number taken from the evidence.
use rule compare as replication with:
    input:
        outdated=unless_current("docs/replication.md"),
        tables=["tables/claims.csv", *expand("tables/audit/{topic}.csv", topic=TOPICS)],
        runs=EVIDENCE["h1"],
    output:
        "docs/replication.md",
    log:
        "results/logs/replication.log",
