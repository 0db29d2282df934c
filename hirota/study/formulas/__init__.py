"""From a formula's text to a function of t and x."""
