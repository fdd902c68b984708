"""The reports on the routes from the cheapest to the safest."""
