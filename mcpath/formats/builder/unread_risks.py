"""Finding the links and nodes that have risks under a key that mcpath does not read."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any

from mcpath.formats.builder.unverified import Member, with_reasons
from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.placeholders import NameKind, name_kind
from mcpath.formats.fields.values import SEPARATOR
from mcpath.model.names import normalize_name
from mcpath.model.network import Color, Link

_SRLG_KEY = re.compile(r"\b(\w*srlgs?\w*|srgs?|shared risks?|risk groups?)\b")
# With one of these words, a key describes the SRLGs and does not list them.
_PROPERTY = re.compile(
    r"\b(count|type|length|cost|weight|penalty|status|source|date|updated|checked|verified"
    r"|notes?|comments?|remarks?|description|policy|protection|diverse|disjoint|probability)\b"
)
_STRUCTURE = r"(sub)?(duct|conduit|trench)(e?s)?(ids?)?|risk (zone|area|domain)s?"
_NAMING = r"ids?|refs?|reference|names?|no|nr|number|codes?|list|group|shared|structure|route|sub"
_STRUCTURE_KEY = re.compile(rf"(({_NAMING}|cable|fibre|fiber) )*({_STRUCTURE})( ({_NAMING}))*")
_YES_OR_NO = frozenset(("yes", "no", "y", "n", "true", "false"))


def mark_unread_risks(members: Sequence[Member]) -> list[Member]:
    """The links or nodes. Those with an attribute that may hide a shared risk are unverified.

    A key such as `vendor-srlgs` always counts. A key such as `Duct` counts only if reading it
    could change a verdict: its value is a placeholder, or another member has that value too.
    """
    if not any(_may_hide_risks(member.attributes) for member in members):
        return list(members)
    ducts = [_unread_names(member, _structures(member.attributes)) for member in members]
    counts = Counter(name for names in ducts for name in names)
    if counts:
        counts.update(normalize_name(color) for member in members for color in member.colors)
    marked = []
    for member, duct_keys in zip(members, ducts, strict=True):
        keys = list(_unread_names(member, _srlg_values(member.attributes)).values())
        for name, key in duct_keys.items():
            if counts[name] > 1 or name_kind(name) is not NameKind.REAL:
                keys.append(key)
        marked.append(with_reasons(member, map(_reason, keys)))
    return marked


def network_reasons(attributes: Mapping[str, Any]) -> list[str]:
    """Why no link is verified: the network has a list of SRLGs under a key that is not read."""
    return [
        f"the network's key {quote_value(key)} may list SRLGs, and is not read"
        for key, value in attributes.items()
        if _is_srlg_key(key) and isinstance(value, Mapping | list | tuple) and value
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


def _may_hide_risks(attributes: Mapping[str, Any]) -> bool:
    """Whether these attributes need a closer look. In most files, none do."""
    return any(
        _is_srlg_key(key) or _is_structure_key(key) or not isinstance(value, str | int | float)
        for key, value in attributes.items()
    )


def _reason(key: str) -> str:
    return f"its key {quote_value(key)} may hold risks, and is not read"


def _unread_names(member: Member, values: Iterable[tuple[str, Any]]) -> dict[str, str]:
    """The key of each name in these values that is not already a risk of the member."""
    keys = {name: key for key, value in values for name in _names(value)}
    if keys:
        for color in map(normalize_name, (*member.colors, *member.ignored_colors)):
            keys.pop(color, None)
            keys.pop(color.partition(":")[2], None)  # as `also_color_by` names it
    return keys


def _structures(attributes: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    return ((key, value) for key, value in attributes.items() if _is_structure_key(key))


def _srlg_values(value: Any) -> Iterator[tuple[str, Any]]:
    """Each key for SRLGs with its value, at any depth."""
    if isinstance(value, Mapping):
        for key, item in value.items():
            if _is_srlg_key(key):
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


@lru_cache(maxsize=1024)
def _is_srlg_key(key: str) -> bool:
    words = _words(key)
    return _SRLG_KEY.search(words) is not None and _PROPERTY.search(words) is None


@lru_cache(maxsize=1024)
def _is_structure_key(key: str) -> bool:
    return _STRUCTURE_KEY.fullmatch(_words(key)) is not None


def _words(key: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", key)
    return " ".join(re.findall(r"[^\W\d_]+", spaced.lower()))
