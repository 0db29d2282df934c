RUN = "results/runs/{name}/nu{nu}.npz"
REFERENCE = "results/runs/{name}/reference.npz"


wildcard_constraints:
    name="[^/]+",


# A task holds the run's fingerprint, which covers its problem, its grid and the solver's code.
rule solve:
    input:
        study.inputs(RUN),
    output:
        RUN,
    log:
        "results/logs/runs/{name}/nu{nu}.log",
    priority: study.seconds(RUN)
    group:
        study.batch(RUN)
    conda:
        "../envs/hirota.yaml"
    resources:
        **study.resources(RUN),
    params:
        task=study.task,
    message:
        "Solve {wildcards.name}, nu = {wildcards.nu}"
    shell:
        "job solving.solve {log:q} {output:q} <<< {params.task:q}"


rule reference:
    input:
        study.inputs(REFERENCE),
    output:
        REFERENCE,
    log:
        "results/logs/runs/{name}/reference.log",
    priority: study.seconds(REFERENCE)
    group:
        study.batch(REFERENCE)
    conda:
        "../envs/hirota.yaml"
    resources:
        **study.resources(REFERENCE),
    params:
        task=study.task,
    message:
        "Solve {wildcards.name} spectrally, for reference"
    shell:
        "job solving.reference {log:q} {output:q} <<< {params.task:q}"
