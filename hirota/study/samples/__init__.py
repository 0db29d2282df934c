"""From a file of samples to an initial value."""
