"""SRLGs modelled from geography."""

from mcpath.planning.derive.results import Derivation, DerivedGroup
from mcpath.planning.derive.run import derive

__all__ = ["Derivation", "DerivedGroup", "derive"]
