"""Submitting the jobs to a cluster."""
