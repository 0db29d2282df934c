# Snakemake reads this by itself. It must not set `cores`, which would override -j.
rerun-incomplete: true
scheduler: greedy  # The default needs a solver that some installations lack.
