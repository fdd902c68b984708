"""Reading nodes, and finding the node that a name refers to."""

from collections import Counter
from collections.abc import Callable, Container, Sequence
from functools import cached_property
from typing import Any

from mcpath.formats.builder.names import Spellings, read_by_id
from mcpath.formats.builder.similar_names import similar_pairs, warn_about_similar
from mcpath.formats.builder.unverified import stated_reasons
from mcpath.formats.fields.entry import (
    NO_RELIABILITY,
    NODE_RELIABILITY_FIELDS,
    Entry,
    Reliability,
    SilentLog,
)
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record, Unquoted
from mcpath.formats.fields.saved_fields import SAVED_NODE
from mcpath.formats.fields.values import as_attribute, as_names, as_point, as_text
from mcpath.formats.fields.vocabulary import RISK_FIELD
from mcpath.model.names import normalize_name
from mcpath.model.network import Node
from mcpath.model.text import count_and_names

ReadColors = Callable[[Entry], tuple[str, ...]]

_USUAL_FIELDS = frozenset(("id", RISK_FIELD))


class Nodes:
    """The nodes that a file lists. If it lists none, the ends of its links are the nodes.

    A node has an id in the file and a name in the network. They differ if it has a unique label.
    """

    def __init__(
        self, records: Sequence[Record] | None, read_colors: ReadColors, log: FaultLog
    ) -> None:
        self._are_listed = bool(records)
        entries = read_by_id(records or (), SAVED_NODE, log)
        self._spellings = Spellings("node", entries)
        labels = {file_id: _label(entry.record) for file_id, entry in entries.items()}
        self._name_by_id = _choose_names(labels, log)
        names = set(self._name_by_id.values())
        self.by_name: dict[str, Node] = {}
        self.entries: dict[str, Entry] = {}  # by name, for the nodes that the file lists
        for file_id, entry in entries.items():
            name = self._name_by_id[self._spellings.resolve(file_id, entry)]
            label = labels[file_id]
            other_names = () if name == file_id and not label else (file_id, label)
            self.by_name[name] = _read_node(entry, name, read_colors(entry), other_names, names)
            self.entries[name] = entry

    @cached_property
    def _names_by_alias(self) -> dict[str, list[str]]:
        names: dict[str, list[str]] = {}
        for node in self.by_name.values():
            for alias in set(map(normalize_name, (node.id, *node.aliases))):
                names.setdefault(alias, []).append(node.id)
        return names

    def warn_about_names(self, log: FaultLog) -> None:
        """Warn about names that were merged, and about names that perhaps should be."""
        self._spellings.warn_about_merged(log)
        if not self._are_listed:
            warn_about_similar("node", similar_pairs(self.by_name), log)

    def find(self, typed: str, entry: Entry, prefer_name: bool = False) -> str | None:
        """The name of the node that `typed` refers to, or None.

        A network file refers to its nodes by id. A table of SRLGs uses names: set `prefer_name`.
        """
        if prefer_name and typed.strip() in self.by_name:
            return typed.strip()
        if self._spellings.is_known(typed) or not self._are_listed:
            file_id = self._spellings.resolve(typed, entry)
            name = self._name_by_id.get(file_id, file_id)
            return name if name in self.by_name else None
        names = self._names_by_alias.get(normalize_name(typed), ())
        return names[0] if len(names) == 1 else None

    def link_end(self, entry: Entry, field: str) -> str | None:
        """The node at a link's `source` or `target`. It is created if the file lists no nodes."""
        if type(value := entry.raw(field)) is Unquoted and value in self._name_by_id:
            return self._name_by_id[value]  # the usual case: the exact id of a listed node
        if not (typed := entry.name(field)):
            return None
        if not self._are_listed:
            name = self._spellings.resolve(typed, entry)
            if name not in self.by_name:
                self.by_name[name] = Node(name)
            return name
        if (listed_name := self.find(typed, entry)) is None:
            fix = entry.log.suggest(typed, self._name_by_id) or "add it to the nodes"
            entry.fault(f"the {field} {typed.strip()!r} is not among the nodes", fix, field)
        return listed_name


def _label(record: Record) -> str:
    return "" if record.label is None else as_text(record.label).strip()


def _choose_names(labels: dict[str, str], log: FaultLog) -> dict[str, str]:
    """The name for each node id: its label if that cannot mean another node, otherwise the id."""
    if not any(labels.values()):
        return {file_id: file_id for file_id in labels}
    counts = Counter(labels.values())
    by_label = {label: file_id for file_id, label in labels.items() if label and counts[label] == 1}
    named_by_id = [file_id for file_id, label in labels.items() if label not in by_label]
    # An id used as a name blocks an equal label, so that node must use its own id too.
    while named_by_id:
        file_id = named_by_id.pop()
        if file_id in by_label:
            named_by_id.append(by_label.pop(file_id))
    if repeated := [repr(label) for label, count in counts.items() if label and count > 1]:
        listing = count_and_names(repeated, "label", most=3)
        log.note(f"nodes that share a label are named by their ids: {listing}")
    return {file_id: label if label in by_label else file_id for file_id, label in labels.items()}


def _read_node(
    entry: Entry,
    name: str,
    colors: tuple[str, ...],
    other_names: Sequence[str],
    taken: Container[str],
) -> Node:
    """A node. Its `other_names` become aliases, but a name that is `taken` is never an alias."""
    attributes = entry.attributes()
    if not (attributes or other_names) and entry.has_only(_USUAL_FIELDS):
        return Node(name, colors)
    for first, second in (("lat", "lon"), ("x", "y")):
        if entry.has_value(first) != entry.has_value(second):
            entry.fault(f"only one of {first} and {second} is given", "give both or neither", first)
    if has_reliability := entry.has_any(NODE_RELIABILITY_FIELDS):
        attributes = _reliability_attributes(entry, attributes) | attributes
    aliases = [*(entry.read("aliases", as_names) or ()), *entry.record.aliases]
    for key, value in attributes.items():
        if key.casefold() in ("name", "label") and isinstance(value, str):
            aliases.append(as_text(value))
    candidates = dict.fromkeys((*other_names, *map(str.strip, aliases)))
    return Node(
        name,
        colors,
        lat=entry.number("lat"),
        lon=entry.number("lon"),
        x=entry.number("x"),
        y=entry.number("y"),
        drawing=entry.read("drawing", as_point),
        aliases=tuple([alias for alias in candidates if alias and alias not in taken]),
        attributes=attributes,
        **(_read_reliability(entry) if has_reliability else NO_RELIABILITY),
        unverified=stated_reasons(entry),
        ignored_colors=tuple(entry.read("ignored_colors", as_names) or ()),
    )


def _read_reliability(entry: Entry) -> Reliability:
    """A node's own failure. A bad value is only a warning, because few requests need it."""
    log = SilentLog()
    reliability = entry.with_log(log).reliability()
    if not log.count:
        return reliability
    entry.log.warn(
        "the failure probability of some nodes cannot be read, and is ignored; give a "
        "probability of at least 0 and less than 1, or both mtbf and mttr in hours"
    )
    return NO_RELIABILITY


def _reliability_attributes(entry: Entry, attributes: dict[str, Any]) -> dict[str, Any]:
    """A node's reliability as attributes too, where programs for release 1 expect it."""
    values = [item for field in NODE_RELIABILITY_FIELDS for item in entry.values(field)]
    if not values:
        return {}
    fields = {meaning.field for meaning in map(entry.vocabulary.meaning, attributes) if meaning}
    if entry.key("attributes") and not fields.isdisjoint(NODE_RELIABILITY_FIELDS):
        return {}  # a saved file has them in both places
    decimal = entry.record.header.decimal if entry.record.header else None
    return {
        key: entry.convert(key, value, lambda raw: as_attribute(raw, decimal))
        for key, value in values
    }
