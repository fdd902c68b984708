"""The exact searches that `auto` runs, one for each kind of protection."""
