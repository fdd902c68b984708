"""Flattening layers: each link takes on the risks of the links and nodes that it rides."""
