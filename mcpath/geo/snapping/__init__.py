"""Joining the lines on a map into the nodes and links of a network."""
