"""Reading and writing network files, and the tables that go with them."""

from mcpath.formats.detection import FORMATS
from mcpath.formats.networks import INPUT_FORMATS, check_target, is_network, load, save

__all__ = ["FORMATS", "INPUT_FORMATS", "check_target", "is_network", "load", "save"]
