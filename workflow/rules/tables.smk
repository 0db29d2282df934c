localrules:
    table,
    compare,
    verdict,


rule table:
    input:
        study.inputs("tables/{table}.tex"),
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
        table=r"(?!(comparison|claims)\.\w+$)[^/]+",
    conda:
        "../envs/hirota.yaml"
    params:
        task=study.task,
        code=digest("rendering"),
    message:
        "Make {output.tex}"
    shell:
        "job tables.table {log:q} {output:q} <<< {params.task:q}"


rule compare:
    input:
        study.inputs("tables/comparison.csv"),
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
    conda:
        "../envs/hirota.yaml"
    params:
        task=study.task,
        code=digest("rendering"),
    message:
        "Compare with the printed values"
    shell:
        "job tables.compare {log:q} {output:q} <<< {params.task:q}"


rule verdict:
    input:
        study.inputs("results/comparison.txt"),
    output:
        "results/comparison.txt",
    log:
        "results/logs/verdict.log",
    retries: 0
    conda:
        "../envs/hirota.yaml"
    params:
        task=study.task,
    message:
        "Hold each value to its tolerance"
    shell:
        "job verdict.comparison {log:q} {output:q} <<< {params.task:q}"
