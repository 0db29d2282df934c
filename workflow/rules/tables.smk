rule table:
    """Gather the runs of a table's series into errors and rates."""
    input:
        spec="results/specs/tables/{table}.json",
        runs=lambda wildcards: runs_of(STUDY.tables[wildcards.table]),
    output:
        tex="tables/{table}.tex",
        csv="tables/{table}.csv",
        html=report(
            "results/pages/tables/{table}.html",
            caption="../report/table.rst",
            category="Tables",
            labels={"table": "{table}"},
        ),
    log:
        "results/logs/tables/{table}.log",
    wildcard_constraints:
        table=one_of(STUDY.tables),
    localrule: True
    params:
        hirota=command,
    shell:
        "{params.hirota} {input.spec:q} {output:q} --log {log:q}"


rule compare:
    """Set the computed errors and rates beside the printed ones."""
    input:
        spec="results/specs/comparison.json",
        runs=runs_of(STUDY.comparison or []),
    output:
        csv="tables/comparison.csv",
        markdown="tables/comparison.md",
        html=report(
            "results/pages/comparison.html",
            caption="../report/comparison.rst",
            category="Tables",
            labels={"table": "comparison"},
        ),
    log:
        "results/logs/comparison.log",
    localrule: True
    params:
        hirota=command,
    shell:
        "{params.hirota} {input.spec:q} {output:q} --log {log:q}"


rule verdict:
    """Fail if a computed value has moved away from the printed one."""
    input:
        spec="results/specs/verdict.json",
        table="tables/comparison.csv",
    output:
        "results/comparison.txt",
    log:
        "results/logs/verdict.log",
    retries: 0
    localrule: True
    params:
        hirota=command,
    shell:
        "{params.hirota} {input.spec:q} {output:q} --log {log:q}"
