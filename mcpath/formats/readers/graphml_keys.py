"""The <key> declarations of GraphML, which give each <data> element its name, type and default."""

import re
from contextlib import suppress
from typing import Any

from mcpath.formats import limits
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.records import Record, Unquoted
from mcpath.formats.fields.synonyms import LINK, NODE, is_risk_key
from mcpath.formats.fields.values import is_blank
from mcpath.formats.fields.vocabulary import looks_like_risk_key
from mcpath.formats.files import Source
from mcpath.formats.syntax.xml_tree import Element
from mcpath.model.errors import Fault
from mcpath.model.text import join_names

BOOLEANS = {"true": True, "1": True, "false": False, "0": False}
_STANDARD_ATTRS = ("id", "source", "target", "directed", "sourceport", "targetport", "edgedefault")
_STANDARD_TAGS = ("data", "desc", "edge", "graph", "key", "locator", "node", "port")
# An id such as `d3` or `key0`, which says nothing about the meaning of its data.
_GENERATED_ID = re.compile(r"[a-z]?|([a-z]{0,2}|key|attr|data)[_-]?\d+", re.IGNORECASE)


class Keys:
    """Reads the data of the elements of one file."""

    def __init__(self, root: Element, source: Source) -> None:
        self._source, self._log, self._copies = source, FaultLog(), 0
        self._keys: dict[str, Element] = {}
        self._undeclared: dict[str, None] = {}
        self._defaults: dict[str, dict[str, Any]] = {}
        for key in root.find_all("key"):
            if self._keys.setdefault(key.attributes.get("id", ""), key) is not key:
                self._report_repeat(f"the key id {key.attributes.get('id')!r} is repeated", key)
            default = key.find("default")
            if default and "yfiles.type" not in key.attributes:
                self._add_default(key, default)
        self._unnamed = {key_id for key_id, key in self._keys.items() if _has_no_meaning(key)}

    def record(self, element: Element) -> Record:
        """The data of a node, an edge, a port or a graph by name, including the defaults."""
        values = element.extras(*_STANDARD_ATTRS, *_STANDARD_TAGS)
        record = Record(values, self._source.place(element.line))
        edge_labels: list[str] = []
        for item in element.find_all("data"):
            key_id = item.attributes.get("key", "")
            key = self._keys.get(key_id) or self._undeclared_key(key_id, item)
            if "yfiles.type" in key.attributes:
                labels = (label.text.strip() for label in item.descendants("EdgeLabel"))
                edge_labels += filter(None, labels)
                continue
            if (name := _key_name(key)) in values:
                self._report_repeat(f"the key {name!r} is repeated in one {element.tag}", item)
            values[name] = _value(item, key)
            if not is_risk_key(name):
                _check_markup(item, record)
        if edge_labels:
            values.setdefault("label", "; ".join(edge_labels))
        for name, default in self._defaults.get(element.tag, {}).items():
            if name not in values:
                values[name] = default
                self._copies += limits.text_weight(str(default))
        limits.check_copies(self._copies, "key defaults", self._source.name, element.line)
        self._mark_unread(element, record)
        return record

    def _mark_unread(self, element: Element, record: Record) -> None:
        """Mark the record if the element has content whose meaning is not known."""
        for name, value in record.fields.items():
            if name in self._unnamed and not is_blank(value):
                record.mark_unverified(f"no <key> names the data {name!r}, which may be SRLGs")
        for child in element.children:
            if child.tag == "locator":
                record.mark_unverified("a <locator> says that a part is defined in another file")
            elif child.tag not in _STANDARD_TAGS:
                _check_extension(child, element, record)

    def check(self) -> None:
        """Raise InputError if keys were repeated, and warn about keys that were not declared."""
        self._log.check()
        if self._undeclared:
            key_ids = join_names([*self._undeclared], "or", most=3)
            self._source.warn(
                f"no <key> declares {key_ids}, so the meaning of that <data> is unknown; "
                'declare it, with attr.name="srlgs" if it contains SRLGs'
            )

    def _add_default(self, key: Element, default: Element) -> None:
        if is_blank(value := _value(default, key)):
            return
        domain = key.attributes.get("for", "all")
        for tag in ("node", "edge") if domain == "all" else (domain,):
            stripped = value.strip() if type(value) is str else value
            self._defaults.setdefault(tag, {})[_key_name(key)] = stripped

    def _undeclared_key(self, key_id: str, item: Element) -> Element:
        """Make a key that uses its id as its name. Remember the id if it is not a known field."""
        key = Element("key", {"id": key_id}, item.line, [])
        if not _is_field(key_id):
            self._undeclared[quote_value(key_id)] = None
        if _has_no_meaning(key):
            self._unnamed.add(key_id)
        return key

    def _report_repeat(self, cause: str, element: Element) -> None:
        self._log.add(Fault(cause, "give it once", self._source.place(element.line)))


def _is_field(name: str) -> bool:
    return bool(LINK.meaning(name) or NODE.meaning(name))


def _has_no_meaning(key: Element) -> bool:
    if key.attributes.get("attr.name") or "yfiles.type" in key.attributes:
        return False
    key_id = key.attributes.get("id", "")
    return _GENERATED_ID.fullmatch(key_id) is not None and not _is_field(key_id)


def _check_markup(element: Element, record: Record) -> None:
    """Mark the record if the XML inside an element, which is read as plain text, names risks."""
    if element.children and (name := next(filter(looks_like_risk_key, element.names()), None)):
        record.mark_unverified(f"{name!r} is nested in other data, and is not read as SRLGs")


def _check_extension(child: Element, parent: Element, record: Record) -> None:
    """Check an element that is not GraphML's own. Only a list of an item's SRLGs can be read."""
    if not is_risk_key(child.tag):
        _check_markup(child, record)
    elif parent.tag in ("graph", "graphml"):
        record.mark_unverified(f"the members of <{child.tag}> are not read")


def _key_name(key: Element) -> str:
    return key.attributes.get("attr.name") or key.attributes.get("id", "")


def _value(item: Element, key: Element) -> Any:
    """The content of <data> or <default>, as a list or in the type that its key declares."""
    if is_risk_key(_key_name(key)) and item.children:
        return [*item.values()]
    if any(any(child.texts()) for child in item.children):
        return [*item.texts()]
    kind = key.attributes.get("attr.type", "string")
    text = item.text.strip()
    if kind == "string":
        return text if "\n" in item.text else item.text  # an XML formatter may have indented it
    if kind == "boolean":
        return BOOLEANS.get(text.lower(), text)
    if kind in ("float", "double"):
        with suppress(ValueError):
            return float(text)  # so that the SRLG 100.0 is the SRLG 100
    return Unquoted(text)
