# A series is an experiment, or one combination of the values in its `vary`.


rule solve:
    """One run: a series' problem and method on the grid of one ν."""
    input:
        outdated=unless_current("results/runs/{series}/nu{nu}.npz"),
    output:
        "results/runs/{series}/nu{nu}.npz",
    log:
        "results/logs/runs/{series}/nu{nu}.log",
    wildcard_constraints:
        nu=r"\d+",
    priority: longest_first
    group:
        batch
    conda:
        environment
    resources:
        runtime=minutes,
        mem_mb=megabytes,
    params:
        job=command,
    shell:
        "{params.job} {output:q} --log {log:q}"


# The run that stands in for an exact solution.
use rule solve as reference with:
    input:
        outdated=unless_current("results/runs/{series}/reference.npz"),
    output:
        "results/runs/{series}/reference.npz",
    log:
        "results/logs/runs/{series}/reference.log",
