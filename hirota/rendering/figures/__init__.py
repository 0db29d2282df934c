"""Figures as PDF, PNG and GIF."""
