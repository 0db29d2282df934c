"""The linear step of the finite difference methods."""
