"""The globe and the plane, both mapped to the unit sphere so that the same code handles both.

On that sphere a point is a unit vector and a distance is an angle. No map projection is needed,
and the poles and the antimeridian are not special cases.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from mcpath.model.network import Point

Floats = NDArray[np.float64]
Integers = NDArray[np.intp]
Booleans = NDArray[np.bool_]

_EQUATORIAL_KM, _POLAR_KM = 6378.137, 6356.752314  # WGS 84
_AXIS_RATIO_SQUARED = (_POLAR_KM / _EQUATORIAL_KM) ** 2
# A plane is scaled to this angle. It is then flat to ten digits, and positions keep ten digits.
_PLANE_ANGLE = 1e-5
_ROUNDING = 1e-6  # so that "exactly that far" and "exactly that long" both count


def unit(vectors: Floats) -> Floats:
    """The vectors, each scaled to length 1."""
    scaled: Floats = vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)
    return scaled


def chords(first: Floats, second: Floats) -> Floats:
    """The straight distances between unit vectors. For near points they equal the angles."""
    lengths: Floats = np.linalg.norm(first - second, axis=-1)
    return lengths


class Surface(ABC):
    """The surface that a network lies on. One radian on it is `min_km` to `max_km` long."""

    min_km: float
    max_km: float

    @abstractmethod
    def vectors(self, points: Sequence[Point] | Floats) -> Floats:
        """The unit vectors of points in the network's coordinates."""

    @abstractmethod
    def coordinates(self, vectors: Floats) -> Floats:
        """The network's coordinates of unit vectors, one point to a row."""

    def points(self, vectors: Floats) -> tuple[Point, ...]:
        """The network's coordinates of unit vectors, to six decimals."""
        rounded = self.coordinates(vectors).round(6) + 0.0  # adding zero turns -0.0 into 0.0
        return tuple(map(tuple, rounded.tolist()))

    def point(self, vector: Floats) -> Point:
        """The network's coordinates of a unit vector, to six decimals."""
        return self.points(vector[None])[0]

    def angle_at_least(self, km: float) -> float:
        """An angle that is nowhere shorter than `km`."""
        return km / self.min_km * (1 + _ROUNDING)

    def angle_at_most(self, km: float) -> float:
        """An angle that is nowhere longer than `km`."""
        return km / self.max_km * (1 - _ROUNDING)

    def km(self, angle: float) -> float:
        """The approximate length of an angle, in km."""
        return angle * (self.min_km + self.max_km) / 2


class Globe(Surface):
    """The WGS 84 ellipsoid, seen from its center."""

    min_km, max_km = _POLAR_KM, _EQUATORIAL_KM

    def vectors(self, points: Sequence[Point] | Floats) -> Floats:
        lon, lat = np.radians(np.array(points, float).reshape(-1, 2)).T
        x, y = np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon)
        return unit(np.stack([x, y, _AXIS_RATIO_SQUARED * np.sin(lat)], axis=1))

    def coordinates(self, vectors: Floats) -> Floats:
        x, y, z = vectors.T
        lon, lat = np.arctan2(y, x), np.arctan2(z, _AXIS_RATIO_SQUARED * np.hypot(x, y))
        degrees: Floats = np.degrees(np.column_stack([lon, lat]))
        return degrees

    def radii(self, vectors: Floats) -> Floats:
        """The length in km of one radian at each point. It holds in any direction, to 0.001 %."""
        eccentricity_squared = 1 / _AXIS_RATIO_SQUARED - 1
        radii: Floats = _EQUATORIAL_KM / np.sqrt(1 + eccentricity_squared * vectors[..., 2] ** 2)
        return radii


GLOBE = Globe()


class Plane(Surface):
    """A plane in km, treated as a small area at the pole of a very large sphere."""

    def __init__(self, points: Sequence[Point], reach_km: float) -> None:
        corners = np.array(points, float)
        self._origin = corners.min(axis=0)
        extent = math.dist(self._origin, corners.max(axis=0))
        self.min_km = self.max_km = (extent + reach_km) / _PLANE_ANGLE

    def vectors(self, points: Sequence[Point] | Floats) -> Floats:
        flat = (np.array(points, float) - self._origin) / self.min_km
        return unit(np.column_stack([flat, np.ones(len(flat))]))

    def coordinates(self, vectors: Floats) -> Floats:
        flat: Floats = self._origin + vectors[:, :2] / vectors[:, 2:] * self.min_km
        return flat
