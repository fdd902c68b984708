"""Reading the lines and points of KML, KMZ, GeoJSON and shapefiles."""

from mcpath.formats.gis.features import Feature, FeatureFile
from mcpath.formats.gis.reading import read_features

__all__ = ["Feature", "FeatureFile", "read_features"]
