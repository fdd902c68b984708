"""Failure analysis: which connections a failure takes down, and where they can go instead."""

# Stored pickles look for the result classes in this module, so it must keep exporting them.
from mcpath.planning.impact.results import AffectedConnection, Failure, Impact, InvalidRoute
from mcpath.planning.impact.run import impact

__all__ = ["AffectedConnection", "Failure", "Impact", "InvalidRoute", "impact"]
