"""The network with numbered nodes, links and colors, and its structure."""
