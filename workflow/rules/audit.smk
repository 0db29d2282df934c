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


rule evidence:
    """The measurements for one part of one of the audit's topics."""
    input:
        spec="results/specs/audit/{topic}/{part}.json",
    output:
        "results/audit/{topic}/{part}.csv",
    log:
        "results/logs/audit/{topic}/{part}.log",
    priority: longest_first
    group:
        batch
    resources:
        runtime=minutes,
        mem_mb=megabytes,
    params:
        hirota=COMMAND,
    shell:
        "{params.hirota} {input.spec:q} {output:q} --log {log:q}"


rule summarise:
    """Gather a topic's parts into its table."""
    input:
        spec="results/specs/audit/{topic}.json",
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
    localrule: True
    params:
        hirota=COMMAND,
    shell:
        "{params.hirota} {input.spec:q} {output:q} --log {log:q}"


rule judge:
    """Judge each of the paper's claims by its evidence."""
    input:
        spec="results/specs/claims.json",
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
    localrule: True
    params:
        hirota=COMMAND,
    shell:
        "{params.hirota} {input.spec:q} {output:q} --log {log:q}"


rule audit_verdict:
    """Fail if a claim does."""
    input:
        spec="results/specs/audit.json",
        table="tables/claims.csv",
    output:
        "results/audit.txt",
    log:
        "results/logs/audit.log",
    retries: 0
    localrule: True
    params:
        hirota=COMMAND,
    shell:
        "{params.hirota} {input.spec:q} {output:q} --log {log:q}"


rule audit_figure:
    input:
        spec="results/specs/figures/audit/{picture}.json",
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
    localrule: True
    params:
        hirota=COMMAND,
    shell:
        "{params.hirota} {input.spec:q} {output:q} --log {log:q}"


rule replication:
    """Write the replication report, with every number taken from the evidence."""
    input:
        spec="results/specs/replication.json",
        tables=["tables/claims.csv", *expand("tables/audit/{topic}.csv", topic=TOPICS)],
        runs=EVIDENCE["h1"],
    output:
        "docs/replication.md",
    log:
        "results/logs/replication.log",
    localrule: True
    params:
        hirota=COMMAND,
    shell:
        "{params.hirota} {input.spec:q} {output:q} --log {log:q}"
