"""Routes drawn on their network, in one self-contained web page."""

from mcpath.reports.map.page import write_map

__all__ = ["write_map"]
