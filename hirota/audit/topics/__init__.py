"""The evidence and the criterion for each claim."""
