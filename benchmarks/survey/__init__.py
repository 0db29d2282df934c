"""How well the warnings and the estimates do on random problems. docs/warnings.md has figures."""
