# Snakemake reads this by itself. It must not set `cores`, which would override -j.
# Outputs appear whole, and fingerprints tell which are current, so Snakemake's records need not.
ignore-incomplete: true
rerun-triggers: [mtime]
nolock: true       # The workflow takes a lock of its own, which dies with the process.
scheduler: greedy  # The default needs a solver that some installations lack.
# On a cluster, short jobs share a submission. hirota/pipeline/cluster/ sorts them into groups.
group-components:
  [short0=50, short1=50, short2=50, short3=50, short4=50, short5=50, short6=50, short7=50, longer=10]
