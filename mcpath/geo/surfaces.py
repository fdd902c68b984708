"""The globe and the plane, both laid on the unit sphere so that one geometry serves them.

There a point is a unit vector and a distance is an angle: no projection, poles or antimeridian.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from mcpath.model.network import Point

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]

_EQUATORIAL_KM, _POLAR_KM = 6378.137, 6356.752314  # WGS 84
_SQUASH = (_POLAR_KM / _EQUATORIAL_KM) ** 2
_PATCH = 1e-5  # the angle that a plane is shrunk to: flat to ten digits, and still precise to ten
_ROUNDING = 1e-6  # so that "exactly that far" and "exactly that long" both count


def unit(vectors: Floats) -> Floats:
    scaled: Floats = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
    return scaled


class Surface(ABC):
    """Where a network lies. An angle of 1 is between `least_km` and `most_km` long on it."""

    least_km: float
    most_km: float

    @abstractmethod
    def vectors(self, points: Sequence[Point]) -> Floats:
        """The unit vectors of points in the network's coordinates."""

    @abstractmethod
    def point(self, vector: Floats) -> Point:
        """The way back."""

    def angle_over(self, km: float) -> float:
        """An angle that is nowhere shorter than `km`."""
        return km / self.least_km * (1 + _ROUNDING)

    def angle_under(self, km: float) -> float:
        """An angle that is nowhere longer than `km`."""
        return km / self.most_km * (1 - _ROUNDING)

    def km(self, angle: float) -> float:
        return angle * (self.least_km + self.most_km) / 2


class Globe(Surface):
    """The WGS 84 ellipsoid, seen from its center."""

    least_km, most_km = _POLAR_KM, _EQUATORIAL_KM

    def vectors(self, points: Sequence[Point]) -> Floats:
        lon, lat = np.radians(np.array(points, float)).T
        across = np.cos(lat)
        return unit(
            np.stack([across * np.cos(lon), across * np.sin(lon), _SQUASH * np.sin(lat)], 1)
        )

    def point(self, vector: Floats) -> Point:
        x, y, z = vector
        lon, lat = math.atan2(y, x), math.atan2(z, _SQUASH * math.hypot(x, y))
        return _rounded(math.degrees(lon), math.degrees(lat))


class Plane(Surface):
    """A patch at the pole of a sphere so large that the patch is flat."""

    def __init__(self, points: Sequence[Point], reach_km: float) -> None:
        corners = np.array(points, float)
        self._origin = corners.min(axis=0)
        extent = math.dist(self._origin, corners.max(axis=0))
        self.least_km = self.most_km = (extent + reach_km) / _PATCH

    def vectors(self, points: Sequence[Point]) -> Floats:
        flat = (np.array(points, float) - self._origin) / self.least_km
        return unit(np.column_stack([flat, np.ones(len(flat))]))

    def point(self, vector: Floats) -> Point:
        return _rounded(*(self._origin + vector[:2] / vector[2] * self.least_km))


def _rounded(first: float, second: float) -> Point:
    # Adding zero turns -0.0 into 0.0.
    return round(float(first), 6) + 0.0, round(float(second), 6) + 0.0
