localrules:
    figure,
    convergence,


rule figure:
    input:
        study.inputs("figures/{figure}.pdf"),
    output:
        pdf="figures/{figure}.pdf",
        png=report(
            "figures/{figure}.png",
            caption="../report/figure.rst",
            category="Figures",
            labels={"figure": "{figure}"},
        ),
    log:
        "results/logs/figures/{figure}.log",
    wildcard_constraints:
        figure=r"(?!convergence\.\w+$)[^/]+",
    priority: 1000  # Loading matplotlib takes longer than most runs, so it should not come last.
    conda:
        "../envs/hirota.yaml"
    params:
        task=study.task,
        code=digest("rendering"),
    message:
        "Draw {output.pdf}"
    shell:
        "job figures.profile {log:q} {output:q} <<< {params.task:q}"


rule convergence:
    input:
        study.inputs("figures/convergence.pdf"),
    output:
        pdf="figures/convergence.pdf",
        png=report(
            "figures/convergence.png",
            caption="../report/convergence.rst",
            category="Figures",
            labels={"figure": "convergence"},
        ),
    log:
        "results/logs/figures/convergence.log",
    priority: 1000  # Loading matplotlib takes longer than most runs, so it should not come last.
    conda:
        "../envs/hirota.yaml"
    params:
        task=study.task,
        code=digest("rendering"),
    message:
        "Draw {output.pdf}"
    shell:
        "job figures.convergence {log:q} {output:q} <<< {params.task:q}"
