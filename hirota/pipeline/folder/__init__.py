"""The working folder: who may use it, and what keeps its results true and complete."""
