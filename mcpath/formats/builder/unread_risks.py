"""Finding the links and nodes that have risks under a key that mcpath does not read."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from mcpath.formats.builder.unverified import Member, with_reasons
from mcpath.formats.fields import risk_keys
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.placeholders import NameKind, may_mean_none, name_kind
from mcpath.formats.fields.risk_keys import is_srlg_key, is_structure_key
from mcpath.formats.fields.values import SEPARATOR
from mcpath.formats.fields.vocabulary import looks_like_risk_key
from mcpath.model.names import normalize_name
from mcpath.model.network import Color, Link, Node

_YES_OR_NO = frozenset(("yes", "no", "y", "n", "true", "false"))


def mark_unread_risks(members: Sequence[Member], log: FaultLog) -> list[Member]:
    """The links or nodes. Those with an attribute that may hide a shared risk are unverified.

    A key such as `vendor-srlgs` always counts. A key such as `Duct` or `Bridge` counts only if
    reading it could change a verdict: its value is a placeholder, or another member has it too.
    """
    if not any(_may_hide_risks(member.attributes) for member in members if member.attributes):
        return list(members)
    shared = _keys_of_shared_structures(members)
    return [
        with_reasons(member, _reasons(member, keys, log))
        for member, keys in zip(members, shared, strict=True)
    ]


def _reasons(member: Link | Node, structure_keys: Sequence[str], log: FaultLog) -> list[str]:
    """Why a member is unverified. Warns about each key that has had no warning yet."""
    for key in structure_keys:
        if isinstance(member, Link) and not looks_like_risk_key(key):
            log.warn(
                f"the link key {key!r} is not read as SRLGs, so links that may share a risk "
                f"under it are unverified; to count it, use --also-color-by {key!r}"
            )
    srlg_keys = _unread_names(member, _srlg_values(member.attributes)).values()
    return [_reason(key) for key in (*srlg_keys, *structure_keys)]


def warn_about_shared_cables(links: Sequence[Link], log: FaultLog) -> None:
    """Warn if links name the same cable. They may be its sections, which fail separately."""
    counts: Counter[tuple[str, str]] = Counter()
    for link in links:
        if cables := [item for item in link.attributes.items() if risk_keys.is_cable_key(item[0])]:
            counts.update(_unread_names(link, cables).items())
    for (name, key), count in counts.items():
        if count > 1 and name_kind(name) is NameKind.REAL:
            log.warn(
                f"several links have the same {key!r}, which is not read as an SRLG; if one cut "
                f"can take them down together, use --also-color-by {key!r}"
            )


def _keys_of_shared_structures(members: Sequence[Link | Node]) -> list[list[str]]:
    """For each member, the unread keys that show or may hide a structure that it shares."""
    structures = [_unread_structures(member) for member in members]
    counts = Counter(name for names in structures for name in names)
    if not counts:
        return [[] for _ in members]
    counts.update(normalize_name(color) for member in members for color in member.colors)
    own_names = [set(map(normalize_name, (member.id, *member.aliases))) for member in members]
    all_names = set().union(*own_names)
    named_members = {
        name: key
        for names in structures
        for name, key in names.items()
        if name in all_names and risk_keys.names_other_links(key)
    }
    return [
        [
            key
            for name, key in names.items()
            if counts[name] > 1
            or named_members.get(name) == key
            or name_kind(name) is not NameKind.REAL
        ]
        + [named_members[name] for name in sorted(own) if name in named_members]
        for names, own in zip(structures, own_names, strict=True)
    ]


def network_reasons(attributes: Mapping[str, Any]) -> list[str]:
    """Why no link is verified: the network has a list of SRLGs under a key that is not read."""
    return [
        f"the network's key {quote_value(key)} may list SRLGs, and is not read"
        for key, value in attributes.items()
        if is_srlg_key(key) and isinstance(value, Mapping | list | tuple) and value
    ]


def mark_unread_members(links: Sequence[Link], colors: Iterable[Color]) -> list[Link]:
    """The links. Those that an SRLG lists under a key that is not read are unverified."""
    listed: dict[str, list[tuple[str, str]]] = {}
    for color in colors:
        for key, value in color.attributes.items():
            if isinstance(value, list | tuple) or re.search("link|span|fib|member", key.lower()):
                for name in _names(value):
                    listed.setdefault(name, []).append((color.id, key))
    if not listed:
        return list(links)

    def reasons(link: Link) -> Iterator[str]:
        for name in (link.id, *link.aliases):
            for color, key in listed.get(normalize_name(name), ()):
                if color not in link.colors:
                    yield f"the SRLG {color!r} lists it under {key!r}, which is not read"

    return [with_reasons(link, reasons(link)) for link in links]


def mark_unread_sheets(
    links: Sequence[Link], sheets: Mapping[str, Mapping[str, Sequence[str]]]
) -> list[Link]:
    """The links. Those that share an SRLG only in a sheet that is not read are unverified."""
    if not sheets:
        return list(links)
    links_by_name: dict[str, list[Link]] = {}
    for link in links:
        for name in {*map(normalize_name, (link.id, *link.aliases, *link.names_by_ends))}:
            links_by_name.setdefault(name, []).append(link)
    reasons: dict[str, list[str]] = {}
    for sheet, members_by_srlg in sheets.items():
        for srlg, names in members_by_srlg.items():
            listed = [link for name in names for link in links_by_name.get(name, ())]
            unread = [link for link in listed if _unread_names(link, [(sheet, srlg)])]
            if len({link.id for link in listed}) > 1:
                reason = f"the sheet {sheet!r} lists it under {quote_value(srlg)}, and is not read"
                for link in unread:
                    reasons.setdefault(link.id, []).append(reason)
    return [with_reasons(link, reasons.get(link.id, ())) for link in links]


def _may_hide_risks(attributes: Mapping[str, Any]) -> bool:
    """Whether these attributes need a closer look. In most files, none do."""
    return any(
        is_srlg_key(key) or is_structure_key(key) or not isinstance(value, str | int | float)
        for key, value in attributes.items()
    )


def _reason(key: str) -> str:
    return f"its key {quote_value(key)} may hold risks, and is not read"


def _unread_names(member: Link | Node, values: Iterable[tuple[str, Any]]) -> dict[str, str]:
    """The key of each name in these values that is not already a risk of the member."""
    keys = {name: key for key, value in values for name in _names(value)}
    if keys:
        for color in map(normalize_name, (*member.colors, *member.ignored_colors)):
            keys.pop(color, None)
            keys.pop(color.partition(":")[2], None)  # as `also_color_by` names it
    return keys


def _unread_structures(member: Link | Node) -> dict[str, str]:
    """The key of each duct, bridge or the like that a member names and does not have as a risk."""
    values = (item for item in member.attributes.items() if is_structure_key(item[0]))
    return {
        name: key
        for name, key in _unread_names(member, values).items()
        if not risk_keys.is_description(key, name)
        if risk_keys.is_duct_key(key) or not may_mean_none(name)
    }


def _srlg_values(value: Any) -> Iterator[tuple[str, Any]]:
    """Each key for SRLGs with its value, at any depth."""
    if isinstance(value, Mapping):
        for key, item in value.items():
            if is_srlg_key(key):
                yield key, item
            elif not isinstance(item, str | int | float):
                yield from _srlg_values(item)
    elif isinstance(value, list | tuple):
        for item in value:
            yield from _srlg_values(item)


def _names(value: Any) -> Iterator[str]:
    """The normalized names in a value of any shape, without words such as `yes` and `none`."""
    if isinstance(value, Mapping | list | tuple):
        for item in value.values() if isinstance(value, Mapping) else value:
            yield from _names(item)
    elif value is not None:
        for name in map(normalize_name, SEPARATOR.split(str(value))):
            if name and name not in _YES_OR_NO and name_kind(name) is not NameKind.NONE:
                yield name
