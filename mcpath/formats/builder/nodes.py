"""The nodes of a network, and the names by which its links refer to them."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace

from mcpath.formats.builder.similar_names import warn_of_lookalikes
from mcpath.formats.builder.spellings import Ids, Spellings
from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import NODE
from mcpath.formats.fields.values import as_names, as_point, as_text, is_blank
from mcpath.model.names import normalize_name
from mcpath.model.network import Node
from mcpath.model.text import count_and_names

ColorsOf = Callable[[Entry], tuple[str, ...]]


class Nodes:
    """The nodes that a file lists or, if it lists none, those that its links bring up."""

    def __init__(
        self, records: Sequence[Record] | None, colors_of: ColorsOf, log: FaultLog
    ) -> None:
        self._listed = bool(records)
        ids, entries = Ids("node"), {}
        for record in records or ():
            entry = Entry(record, NODE, log)
            if (own_id := entry.name("id").strip()) and ids.add(own_id, entry):
                entries[own_id] = entry
        self.spellings = Spellings("node", entries)
        labels = {own_id: as_text(e.record.label).strip() for own_id, e in entries.items()}
        self._names = _names(labels, log)
        taken = set(self._names.values())
        self.by_name: dict[str, Node] = {}
        self._owners: dict[str, list[str]] = {}
        for own_id, entry in entries.items():
            node = _node(entry, self._names[self.spellings.name(own_id, entry)], colors_of(entry))
            others = dict.fromkeys((own_id, labels[own_id], *node.aliases))
            aliases = tuple(other for other in others if other and other not in taken)
            self.by_name[node.id] = replace(node, aliases=aliases)
            for name in {normalize_name(name) for name in (node.id, *aliases)}:
                self._owners.setdefault(name, []).append(node.id)

    def report(self, log: FaultLog) -> None:
        """Warn of the names that were made one, and of those that perhaps should be."""
        self.spellings.report(log)
        if not self._listed:
            warn_of_lookalikes("node", self.by_name, (), log)

    def find(self, typed: str, entry: Entry, by_name: bool = False) -> str | None:
        """The name of the node that `typed` stands for, if there is one.

        A file refers to its own nodes by id; a table beside it refers to them `by_name`.
        """
        if by_name and typed.strip() in self.by_name:
            return typed.strip()
        if self.spellings.is_declared(typed) or not self._listed:
            own_id = self.spellings.name(typed, entry)
            name = self._names.get(own_id, own_id)
            return name if name in self.by_name else None
        owners = self._owners.get(normalize_name(typed), ())
        return owners[0] if len(owners) == 1 else None

    def end(self, entry: Entry, field: str) -> str | None:
        """The node at one end of a link."""
        if not (typed := entry.name(field)):
            return None
        if not self._listed:
            name = self.spellings.name(typed, entry)
            if name not in self.by_name:
                self.by_name[name] = Node(name)
            return name
        if (found := self.find(typed, entry)) is None:
            fix = entry.log.suggest(typed, self._names) or "add it to the nodes"
            entry.fault(f"the {field} {typed.strip()!r} is not among the nodes", fix, field)
        return found


def _names(labels: dict[str, str], log: FaultLog) -> dict[str, str]:
    """By id, a node's label if that can name no other node, else its id."""
    uses = Counter(labels.values())
    by_label = {label: own_id for own_id, label in labels.items() if label and uses[label] == 1}
    named_by_id = [own_id for own_id, label in labels.items() if label not in by_label]
    for own_id in named_by_id:  # grows as labels give way to ids
        if own_id in by_label:
            named_by_id.append(by_label.pop(own_id))
    if repeated := [repr(label) for label, count in uses.items() if label and count > 1]:
        named = count_and_names(repeated, "label", most=3)
        log.note(f"nodes that share a label are named by their ids: {named}")
    return {own_id: label if label in by_label else own_id for own_id, label in labels.items()}


def _node(entry: Entry, name: str, colors: tuple[str, ...]) -> Node:
    for first, second in (("lat", "lon"), ("x", "y")):
        if is_blank(entry.raw(first)) != is_blank(entry.raw(second)):
            entry.fault(f"only one of {first} and {second} is given", "give both or neither", first)
    attributes = entry.attributes()
    aliases = entry.read("aliases", as_names) or []
    for key, value in attributes.items():
        if key.casefold() in ("name", "label") and isinstance(value, str):
            aliases.append(as_text(value))
    return Node(
        name,
        colors,
        lat=entry.number("lat"),
        lon=entry.number("lon"),
        x=entry.number("x"),
        y=entry.number("y"),
        drawing=entry.read("drawing", as_point),
        aliases=tuple(alias.strip() for alias in aliases),
        attributes=attributes,
    )
