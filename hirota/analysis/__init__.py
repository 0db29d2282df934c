"""From stored runs to DataFrames."""
