"""One reader for each input format, listed in `detection.FORMATS`.

A reader takes a `Source` and returns a `Topology`, which the builder turns into a `Network`.
"""
