"""Paths as text: `A > C >[cb2]> B` as mcpath writes it, and the other forms that people type.

The module `reader` is not imported here, because most runs only write paths.
"""

from mcpath.formats.path_notation.writer import parallel_links, path_text, path_words

__all__ = ["parallel_links", "path_text", "path_words"]
