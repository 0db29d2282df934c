import json

from hirota.audit import FIGURES, TOPICS

EVIDENCE = {
    topic: [f"results/audit/{topic}/{part}.csv" for part in parts]
    for topic, parts in TOPICS.items()
}
TABLES = {topic: f"tables/audit/{topic}.csv" for topic in TOPICS}
PICTURES = [f"figures/audit/{picture}.png" for picture in FIGURES]
# The evidence is listed too, or the committed tables would do.
AUDIT = [*EVIDENCE.values(), *PICTURES, "docs/replication.md", "results/audit.txt"]


localrules:
    summarise,
    judge,
    audit_verdict,
    audit_figure,
    replication,


rule evidence:
    input:
        study.ready,
    output:
        "results/audit/{topic}/{part}.csv",
    log:
        "results/logs/audit/{topic}/{part}.log",
    group:
        "audit"
    conda:
        "../envs/hirota.yaml"
    resources:
        runtime=2,
        mem_mb=1000,
    params:
        task=lambda wildcards: json.dumps(dict(wildcards)),
        code=digest("solving", "evidence"),
    message:
        "Audit {wildcards.topic}: {wildcards.part}"
    shell:
        "job evidence.measure {log:q} {output:q} <<< {params.task:q}"


rule summarise:
    input:
        lambda wildcards: EVIDENCE[wildcards.topic],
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
    conda:
        "../envs/hirota.yaml"
    params:
        task=lambda wildcards, input: json.dumps({"topic": wildcards.topic, "parts": input}),
        code=digest("rendering"),
    message:
        "Make {output.csv}"
    shell:
        "job evidence.summarise {log:q} {output:q} <<< {params.task:q}"


rule judge:
    input:
        TABLES.values(),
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
    conda:
        "../envs/hirota.yaml"
    params:
        task=lambda wildcards, input: json.dumps({"tables": input}),
    message:
        "Judge each claim by its evidence"
    shell:
        "job evidence.judge {log:q} {output:q} <<< {params.task:q}"


rule audit_verdict:
    input:
        "tables/claims.csv",
    output:
        "results/audit.txt",
    log:
        "results/logs/audit.log",
    retries: 0
    conda:
        "../envs/hirota.yaml"
    params:
        task=lambda wildcards, input: json.dumps({"table": input[0]}),
    message:
        "Hold each claim to its criterion"
    shell:
        "job verdict.claims {log:q} {output:q} <<< {params.task:q}"


rule audit_figure:
    input:
        lambda wildcards: [TABLES[topic] for topic in FIGURES[wildcards.picture]],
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
    conda:
        "../envs/hirota.yaml"
    params:
        task=lambda wildcards, input: json.dumps({"tables": input}),
        code=digest("rendering", "report"),
    message:
        "Draw {output}"
    shell:
        "job report.figure {log:q} {output:q} <<< {params.task:q}"


rule replication:
    input:
        tables=["tables/claims.csv", *TABLES.values()],
        runs=EVIDENCE["h1"],
    output:
        "docs/replication.md",
    log:
        "results/logs/replication.log",
    conda:
        "../envs/hirota.yaml"
    params:
        task=lambda wildcards, input: json.dumps(dict(input.items())),
        code=digest("rendering", "report"),
    message:
        "Write {output}"
    shell:
        "job report.replication {log:q} {output:q} <<< {params.task:q}"
