# snakemake --profile workflow/profiles/slurm --default-resources slurm_account=A slurm_partition=P
# docs/cluster.md has the rest. Time and memory are estimated for each run by the workflow.
executor: slurm
jobs: 100        # submissions in the queue at once
cores: 1         # so the short runs of a batch share one core, in turn
local-cores: 2   # for the tables and figures
retries: 2       # each asks for more, up to max_minutes, and goes on from the checkpoint
keep-going: true
latency-wait: 60
slurm-status-command: squeue  # It needs no accounting.
# As in profiles/default, which Snakemake does not read if the current folder has its own.
group-components:
  [short0=50, short1=50, short2=50, short3=50, short4=50, short5=50, short6=50, short7=50, longer=10]
