"""Giving links a probability of failure from their length and a rate of cuts."""

from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

from mcpath.formats.fields.entry import reliability_from_cuts
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.numbers import DOWNTIME, FREQUENCY
from mcpath.formats.fields.synonyms import LINK
from mcpath.formats.fields.vocabulary import map_keys
from mcpath.model.errors import Fault, InputError
from mcpath.model.geography import length_km
from mcpath.model.network import Link, Network, Node
from mcpath.model.text import count_and_names
from mcpath.model.validation import invalid_option


@dataclass(frozen=True, slots=True)
class CutRate:
    """The cuts a year for each 1,000 km, and the hours that it takes to repair one."""

    per_1000_km: float
    mttr: float

    @classmethod
    def from_keywords(cls, cut_rate: float | None, mttr: float | None) -> "CutRate | None":
        """Check the keywords of `load`. The result is None if neither is given."""
        if cut_rate is None and mttr is None:
            return None
        if mttr is None:
            raise InputError(Fault("`cut_rate` needs `mttr`", "give the hours to repair a cut"))
        if cut_rate is None:
            fix = "give the cuts a year for each 1,000 km"
            raise InputError(Fault("`mttr` needs `cut_rate`", fix))
        for name, value, quantity in (("cut_rate", cut_rate, FREQUENCY), ("mttr", mttr, DOWNTIME)):
            if isinstance(value, str) or not quantity.can_read(value):
                raise InputError(invalid_option(name, value, f"give {quantity.expected}"))
        return cls(FREQUENCY.read(cut_rate), DOWNTIME.read(mttr))

    def apply(
        self, nodes: Sequence[Node], links: Sequence[Link], chosen: Container[str], log: FaultLog
    ) -> list[Link]:
        """The links, with a probability for each of the `chosen` ones that has none."""
        network = Network({node.id: node for node in nodes}, {}, {})
        updated, without_length = [], []
        for link in links:
            if link.id in chosen and link.probability is None:
                cuts = self._cuts_per_year(link, length_km(network, link))
                if cuts is None:
                    without_length.append(link.id)
                else:
                    link = self._with_cuts(link, cuts)
            updated.append(link)
        if without_length:
            listing = count_and_names(without_length, "link", most=3)
            log.note(f"--cut-rate gives no probability to {listing} without a length")
        return updated

    def _cuts_per_year(self, link: Link, length: float | None) -> float | None:
        """The cuts that the link states without an mttr, or else those of its length."""
        key = map_keys(LINK, tuple(link.attributes)).keys.get("cuts_per_year")
        if key and FREQUENCY.can_read(link.attributes[key]):
            return FREQUENCY.read(link.attributes[key])
        return None if length is None else self.per_1000_km * length / 1000

    def _with_cuts(self, link: Link, cuts: float) -> Link:
        reliability = reliability_from_cuts(cuts, self.mttr)
        if not (reliability["probability"] or 0) < 1:  # written so that NaN fails too
            cause = f"with this `cut_rate` and `mttr`, the link {link.id!r} is always down"
            raise InputError(Fault(cause, "check both"))
        return replace(link, **reliability)
