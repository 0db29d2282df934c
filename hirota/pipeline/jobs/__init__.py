"""One function for each rule. It gets the output paths, and its spec's task as keywords."""
