"""Recording why the risks of a link or a node are not known."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from mcpath.formats.fields.entry import Entry
from mcpath.formats.fields.fault_log import BadValueError
from mcpath.formats.fields.values import as_boolean, as_text
from mcpath.model.network import Link, Node

Member = TypeVar("Member", Link, Node)

_SEPARATOR = "; "


def join_reasons(*reasons: str) -> str:
    """One line with each reason once. A reason may itself be the result of this function."""
    parts = (" ".join(part.split()) for reason in reasons for part in reason.split(_SEPARATOR))
    return _SEPARATOR.join(dict.fromkeys(filter(None, parts)))


def with_reasons(member: Member, reasons: Iterable[str]) -> Member:
    """The link or node, unverified for these reasons too. The same object if there are none."""
    if not (reasons := list(filter(None, reasons))):
        return member
    return replace(member, unverified=join_reasons(member.unverified, *reasons))


def without_attributes(members: Sequence[Member], keys: Collection[str]) -> list[Member]:
    """The links or nodes without some attributes, so that no check takes those for risks."""
    if not keys:
        return list(members)
    return [
        replace(member, attributes={k: v for k, v in member.attributes.items() if k not in keys})
        for member in members
    ]


def with_attributes_of(members: Sequence[Member], originals: Sequence[Member]) -> list[Member]:
    """The links or nodes with the attributes that `without_attributes` has removed."""
    pairs = zip(members, originals, strict=True)
    return [replace(member, attributes=original.attributes) for member, original in pairs]


def stated_reasons(entry: Entry) -> str:
    """Why a link or node is unverified, according to its own field and to the file's reader."""
    stated = read_flag(entry, "unverified", "the file marks it as unverified")
    if not entry.record.unverified_reasons:
        return stated
    return join_reasons(stated, *entry.record.unverified_reasons)


def read_flag(entry: Entry, field: str, text_if_true: str) -> str:
    """A field that holds true, false or a text. False and a missing value give ""."""
    if not entry.has_value(field):
        return ""

    def convert(value: Any) -> str:
        items = value if isinstance(value, list | tuple) else [value]
        try:
            text = join_reasons(*map(as_text, items))
        except BadValueError:
            return text_if_true
        try:
            is_set = as_boolean({"y": "yes", "n": "no"}.get(text.lower(), text))
        except BadValueError:
            return text
        return text_if_true if is_set else ""

    return entry.read(field, convert) or ""
