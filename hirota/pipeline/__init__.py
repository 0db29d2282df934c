"""What the Snakefile wires together: the plan of a study, its jobs, and recovery."""
