"""Small problems with a user's coefficients, which show what equation their method solves."""
