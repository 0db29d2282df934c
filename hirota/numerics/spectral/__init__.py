"""Fourier series and transforms."""
