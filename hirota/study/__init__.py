"""From what users write, a config and its files, to problems."""
