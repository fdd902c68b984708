"""The exact searches that `auto` runs, and the solutions that they start from."""
