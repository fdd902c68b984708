"""Finding the lower links that each link rides."""

from collections.abc import Sequence
from typing import Any

from mcpath.formats.builder.layers.layer import Layer, Ride, Underlay
from mcpath.formats.builder.layers.sites import Sites
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import BadValueError, FaultLog, quote_value
from mcpath.formats.fields.placeholders import NameKind, name_kind
from mcpath.formats.fields.values import as_names, as_text, is_blank, parse_embedded_json
from mcpath.formats.path_notation.reader import is_no_path
from mcpath.formats.path_notation.walks import Walk
from mcpath.model.errors import Fault, InputError, with_flags
from mcpath.model.network import Link
from mcpath.model.text import count_and_names, join_names


class UnderlayReader:
    """Reads underlays. `lower` are the layers below `own`, the nearest first."""

    def __init__(self, own: Layer, lower: Sequence[Layer], sites: Sites, log: FaultLog) -> None:
        self._own, self._sites, self._log = own, sites, log
        self._given = next((layer for layer in lower if layer.file), None)
        self._layers = [*lower, own]
        self._without_underlay: list[str] = []
        self._unreadable: dict[str, str] = {}  # the cause, by link id

    def read(self, link: Link, entries: Sequence[Entry]) -> Underlay:
        """The underlay of a link. It has two entries if it was made from opposite arcs."""
        underlay = Underlay()
        links: dict[Layer, list[str]] = {}
        starts: dict[Layer, str] = {}
        for entry in entries:
            underlay.nodes += entry.record.lower_nodes
            for name in entry.record.lower_links:
                if found := self._find_link(name, link):
                    links.setdefault(found[0], []).append(found[1])
                elif name not in underlay.missing_links:
                    underlay.missing_links.append(name)
            layer = self._given or self._own
            if walk := self._read_path(link, entry, layer, underlay):
                links.setdefault(layer, []).extend(walk.links)
                starts.setdefault(layer, walk.source)
        underlay.rides = [Ride(layer, ids, starts.get(layer)) for layer, ids in links.items()]
        if underlay.missing_links:
            missing = join_names([repr(name) for name in underlay.missing_links], most=3)
            underlay.reasons.append(f"it rides {missing}, which the file does not describe")
        is_needed = self._given and not self._given.is_optional
        if is_needed and not (underlay.rides or underlay.reasons):
            underlay.reasons.append("it has no underlay")
            self._without_underlay.append(link.id)
        return underlay

    def warn(self) -> None:
        """Warn about the links whose underlay is missing or could not be read."""
        if self._given and self._without_underlay:
            self._log.warn(
                f"no path in {self._given.file} is given for "
                f"{count_and_names(self._without_underlay, 'link', most=3)}, so the risks are "
                "not known; give each link its path under 'underlay'"
            )
        if self._unreadable:
            example = with_flags(next(iter(self._unreadable.values())))
            self._log.warn(
                f"the underlay of {count_and_names(list(self._unreadable), 'link', most=3)} is "
                f"not a path in this network ({example}), so the risks are not known; if the "
                "lower layer is in another file, give that file with --underlay"
            )

    def _find_link(self, name: str, upper: Link) -> tuple[Layer, str] | None:
        for layer in self._layers:
            link_id = layer.link_id(name)
            # A link of a layer that is not in the file may have the same id as the upper link.
            if link_id and not (layer is self._own and link_id == upper.id):
                return layer, link_id
        return None

    def _read_path(self, link: Link, entry: Entry, layer: Layer, underlay: Underlay) -> Walk | None:
        """The path in an entry's `underlay` field. If there is none, log or record why."""
        value = entry.raw("underlay")
        if is_blank(value) or value in ([], ()):
            return None
        try:
            return self._walk(link, value, layer)
        except InputError as error:
            faults = error.faults
        text = value if isinstance(value, str) else ""
        if text and is_no_path(text):
            return None
        if text and name_kind(text) is NameKind.UNKNOWN:
            underlay.reasons.append(f"its underlay is given as {quote_value(text.strip())}")
        elif layer.file:
            for fault in faults:
                cause = f"the underlay is not a path in {layer.file}: {fault.cause}"
                entry.fault(cause, fault.fix, "underlay")
            underlay.reasons.append("its underlay is not valid")
        else:
            underlay.reasons.append("its underlay is not a path in this network")
            self._unreadable.setdefault(link.id, faults[0].cause)
        return None

    def _walk(self, link: Link, value: Any, layer: Layer) -> Walk:
        sources, targets = (self._sites.stated(end, layer) for end in (link.source, link.target))
        ends = (sources[0], targets[0]) if sources and targets else None
        try:
            value = parse_embedded_json(value)
            if isinstance(value, list | tuple):
                return layer.paths.read_list(as_names(value), ends=ends)
            return layer.paths.read(as_text(value).strip(), ends=ends)
        except BadValueError:
            cause = f"{quote_value(value)} is not a text or a list of names"
            raise InputError(Fault(cause, "write a path such as A > C > B")) from None
