"""Finding the links and nodes that have risks under a key that mcpath does not read."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from mcpath.formats.builder.remarks import mark_remarks
from mcpath.formats.builder.unverified import (
    Member,
    with_attributes_of,
    with_reasons,
    without_attributes,
)
from mcpath.formats.fields import risk_keys
from mcpath.formats.fields.column_choices import ColumnChoices, attribute_option
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.placeholders import NameKind, may_mean_none, name_kind
from mcpath.formats.fields.risk_keys import is_srlg_key, may_name_structures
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
    kind = "link" if isinstance(member, Link) else "node"
    for key in structure_keys:
        fix = f"give those {kind}s a common SRLG"
        if kind == "link" and not risk_keys.names_other_links(key):
            fix = f"use --also-color-by {key!r}"
        # A key such as `Duct` already has a warning that says how to read it.
        advice = "" if looks_like_risk_key(key) else f"to count it, {fix}; "
        log.warn(
            f"{kind}s that may share a risk under the key {key!r} are unverified; {advice}"
            f"if it names no risk, use {attribute_option(key)}"
        )
    srlg_keys = _unread_names(member, _srlg_values(member.attributes)).values()
    return [_reason(key) for key in (*srlg_keys, *structure_keys)]


def set_aside_shared_cables(links: Sequence[Link], log: FaultLog) -> list[Link]:
    """The links, with each cable that several of them name among their `ignored_colors`.

    Sections of one cable may fail separately, so the cable is not an SRLG, and a path along it
    is not in doubt. But two paths in one cable are not known to be diverse.
    """
    keys = sorted(
        filter(risk_keys.is_cable_key, {key for link in links for key in link.attributes})
    )
    if not keys:
        return list(links)
    cables = [
        _unread_names(link, [(key, link.attributes.get(key)) for key in keys]) for link in links
    ]
    counts = Counter(name for names in cables for name in names)
    risks: dict[str, str] = {}
    for link, names in zip(links, cables, strict=True):
        for name, key in names.items():
            if counts[name] > 1 and name not in risks and name_kind(name) is NameKind.REAL:
                typed = str(link.attributes[key]).strip()
                risks[name] = f"{key}:{typed if normalize_name(typed) == name else name}"
                log.warn(
                    f"several links have the same {key!r}, which is set aside: routing ignores "
                    "it, but two paths in one cable are not fully diverse; to count it as a risk, "
                    f"use --also-color-by {key!r}; if it names no risk, use {attribute_option(key)}"
                )
    added = (tuple(risks[name] for name in names if name in risks) for names in cables)
    return [
        replace(link, ignored_colors=link.ignored_colors + shared) if shared else link
        for link, shared in zip(links, added, strict=True)
    ]


def _keys_of_shared_structures(members: Sequence[Link | Node]) -> list[list[str]]:
    """For each member, the unread keys that show or may hide a structure that it shares."""
    structures = [_unread_structures(member) for member in members]
    counts = Counter(name for names in structures for name in names)
    if not counts:
        return [[] for _ in members]
    srlgs = {name for member in members for name in _risk_names(member)}
    all_keys = {key for names in structures for key in names.values()}
    lists_links = any(map(risk_keys.names_other_links, all_keys))
    own_names = [
        set(map(normalize_name, (member.id, *member.aliases))) if lists_links else set()
        for member in members
    ]
    all_names = set().union(*own_names)
    named_members = {
        name: key
        for names in structures
        for name, key in names.items()
        if name in all_names and risk_keys.names_other_links(key)
    }

    def keys(member: Link | Node, names: Mapping[str, str]) -> Iterator[str]:
        # `also_color_by` gives the risk `Duct:d1`, which is not the same as the SRLG `d1`.
        for name, key in names.items():
            may_be_shared = counts[name] > 1 or name_kind(name) is not NameKind.REAL
            names_another = name in srlgs or named_members.get(name) == key
            if names_another or (may_be_shared and name not in _attribute_values(member)):
                yield key

    return [
        [
            *keys(member, names),
            *(named_members[name] for name in sorted(own) if name in named_members),
        ]
        for member, names, own in zip(members, structures, own_names, strict=True)
    ]


def mark_new_links(
    new: Sequence[Link], existing: Sequence[Link], columns: ColumnChoices
) -> list[Link]:
    """The new links. Those that may share a risk with an existing link unseen are unverified.

    The key that is not read may be on either link. Only the new one is marked.
    """
    chosen = columns.chosen_attributes(
        {key for link in (*new, *existing) for key in link.attributes}
    )
    checked, existing = without_attributes(new, chosen), without_attributes(existing, chosen)
    shared = _keys_of_shared_structures([*checked, *existing])
    unread = {
        name: f"the link {link.id!r} has {quote_value(name)} under {key!r}, which is not read"
        for link in existing
        for name, key in _unread_structures(link).items()
    }
    marked = [
        with_reasons(link, [*map(_reason, keys), *(unread.get(n, "") for n in _risk_names(link))])
        for link, keys in zip(mark_remarks(checked, existing), shared, strict=False)
    ]
    return with_attributes_of(marked, new)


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
        own_names = (link.id, *link.aliases, *link.names_by_ends, *link.colors)
        for name in set(map(normalize_name, own_names)):
            links_by_name.setdefault(name, []).append(link)
    reasons: dict[str, list[str]] = {}
    for sheet, members_by_srlg in sheets.items():
        for srlg, names in members_by_srlg.items():
            found = [links_by_name[name] for name in set(names) if name in links_by_name]
            listed = {link.id: link for group in found for link in group}
            # The links of a single duct are already known to fail together.
            is_one_duct = len(found) == 1 and _have_common_risk(*found[0])
            if len(listed) > 1 and not is_one_duct:
                reason = f"the sheet {sheet!r} lists it under {quote_value(srlg)}, and is not read"
                for link in listed.values():
                    if _unread_names(link, [(sheet, srlg)]):
                        reasons.setdefault(link.id, []).append(reason)
    return [with_reasons(link, reasons.get(link.id, ())) for link in links]


def _have_common_risk(first: Link, *others: Link) -> bool:
    return bool(set(first.colors).intersection(*(link.colors for link in others)))


def _may_hide_risks(attributes: Mapping[str, Any]) -> bool:
    """Whether these attributes need a closer look. In most files, none do."""
    return any(
        is_srlg_key(key) or may_name_structures(key) or not isinstance(value, str | int | float)
        for key, value in attributes.items()
    )


def _reason(key: str) -> str:
    return f"its key {quote_value(key)} may hold risks, and is not read"


def _unread_names(member: Link | Node, values: Iterable[tuple[str, Any]]) -> dict[str, str]:
    """The key of each name in these values that is not already a risk of the member."""
    keys = {name: key for key, value in values for name in _names(value)}
    if keys:
        for name in (*_risk_names(member), *_attribute_values(member)):
            keys.pop(name, None)
    return keys


def _risk_names(member: Link | Node) -> list[str]:
    """The normalized names of a member's risks, with those that `color_by` has set aside."""
    return [normalize_name(name) for name in (*member.colors, *member.ignored_colors)]


def _attribute_values(member: Link | Node) -> set[str]:
    """The values in those risks of a member that are named as `also_color_by` names them."""
    return {name.partition(":")[2] for name in _risk_names(member)}


def _unread_structures(member: Link | Node) -> dict[str, str]:
    """The key of each duct, bridge or the like that a member names and does not have as an SRLG."""
    values = (item for item in member.attributes.items() if may_name_structures(item[0]))
    keys = {name: key for key, value in values for name in _names(value)}
    own = _risk_names(member) if keys else ()
    return {
        name: key
        for name, key in keys.items()
        if name not in own and not risk_keys.is_description(key, name)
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
