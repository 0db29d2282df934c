# A series is an experiment, or one combination of the values in its `vary`.


rule solve:
    """One run: a series' problem and method on the grid of one ν."""
    input:
        spec="results/specs/runs/{series}/nu{nu}.json",
    output:
        "results/runs/{series}/nu{nu}.npz",
    log:
        "results/logs/runs/{series}/nu{nu}.log",
    wildcard_constraints:
        nu=r"\d+",
    priority: longest_first
    group:
        batch
    resources:
        runtime=minutes,
        mem_mb=megabytes,
    params:
        hirota=command,
    shell:
        "{params.hirota} {input.spec:q} {output:q} --log {log:q}"


# The run that stands in for an exact solution.
use rule solve as reference with:
    input:
        spec="results/specs/runs/{series}/reference.json",
    output:
        "results/runs/{series}/reference.npz",
    log:
        "results/logs/runs/{series}/reference.log",
