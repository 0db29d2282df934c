"""A rate table as LaTeX, in the paper's style or in that of the booktabs package."""
