"""Checking routes in service against the best routes that the network allows."""
