"""The jobs. `kinds.py` says what each is told, and names the function here that does it."""
