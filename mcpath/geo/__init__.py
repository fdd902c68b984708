"""Geometry on the sphere and in the plane."""
