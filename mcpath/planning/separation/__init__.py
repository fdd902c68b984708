"""Where routes that should be diverse run together on the ground."""

from mcpath.planning.separation.results import (
    ClosestApproach,
    DrawnRoute,
    RoutePair,
    Separation,
    Stretch,
)
from mcpath.planning.separation.run import separation

__all__ = ["ClosestApproach", "DrawnRoute", "RoutePair", "Separation", "Stretch", "separation"]
