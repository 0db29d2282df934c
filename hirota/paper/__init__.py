"""What the paper states: its experiments, and its printed values, which are only compared."""

from pathlib import Path

EXPERIMENTS = Path(__file__).with_name("experiments.yaml")
PRINTED = Path(__file__).with_name("printed.csv")
