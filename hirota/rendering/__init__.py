"""From DataFrames and runs to the files that people read."""
