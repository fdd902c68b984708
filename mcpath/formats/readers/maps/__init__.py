"""KML, KMZ, GeoJSON and shapefiles as networks."""
