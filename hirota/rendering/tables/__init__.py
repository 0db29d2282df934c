"""Tables as LaTeX, CSV, HTML and plain text."""
