"""Paths as text: `A > C >[cb2]> B` as mcpath writes it, and the other forms that people type."""

from mcpath.formats.path_notation.reader import PathReader, is_no_path
from mcpath.formats.path_notation.walks import Walk
from mcpath.formats.path_notation.writer import parallel_links, path_text, path_words

__all__ = ["PathReader", "Walk", "is_no_path", "parallel_links", "path_text", "path_words"]
