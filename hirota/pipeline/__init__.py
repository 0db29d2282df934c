"""What the Snakefile wires together: a study's jobs, their specs, and the working folder."""
