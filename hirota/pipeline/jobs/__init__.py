"""One function for each rule. It gets the output paths, and its task as keywords."""
