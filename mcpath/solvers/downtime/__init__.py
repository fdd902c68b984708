"""The most available path or pair of paths."""
