"""Recognizing one name that may be several SRLGs, such as `K1 / K2`."""

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from mcpath.formats.fields.values import SEPARATOR
from mcpath.model.names import normalize_name

_JOINER = re.compile(r"[/+&]")
_SPACED_JOINER = re.compile(r"\s[/+&]\s")
_POSSIBLE_SEPARATOR = re.compile(r"[,;|/&+]| - | and ")


def possibly_joined(
    names: Collection[str], known_parts: Mapping[str, Sequence[str]] | None = None
) -> list[str]:
    """The names that seem to list several SRLGs, because their parts are used elsewhere too.

    `known_parts` has the lines of each name that the file has written over several lines.

    >>> possibly_joined(["K1 / K2", "K2", "D/1", "D/2"])
    ['K1 / K2']
    """
    known = set(map(normalize_name, names))
    # An ampersand without spaces is usually part of a name, as in `R&D`.
    joined = {name for name in parts_of_joined(names) if re.search(r"[/+]|\s&\s", name)}
    parts_by_name = {
        normalize_name(name): set(map(normalize_name, parts))
        for name, parts in (known_parts or {}).items()
    }
    uses = Counter(known) + Counter(part for parts in parts_by_name.values() for part in parts)
    return [
        name
        for name in names
        if name in joined
        or _looks_like_list(name, known)
        or any(uses[part] > 1 for part in parts_by_name.get(normalize_name(name), ()))
    ]


def parts_of_joined(names: Collection[str]) -> dict[str, list[str]]:
    """The names that share a part with another name, and their parts.

    Codes such as `D/1` and `D/2` are different ducts. So without spaces around the sign, a part
    counts only if it is a name of its own elsewhere.
    """
    if not any(map(_JOINER.search, names)):
        return {}
    spaced = {name: _parts(name, _SPACED_JOINER) for name in names}
    distinct = {normalize_name(name): parts for name, parts in spaced.items()}
    uses = Counter(part for parts in distinct.values() for part in set(map(normalize_name, parts)))
    joined = {}
    for name in names:
        if len(parts := spaced[name]) > 1:
            is_shared = any(uses[normalize_name(part)] > 1 for part in parts)
        else:
            parts = _parts(name, _JOINER)
            is_shared = len(parts) > 1 and any(normalize_name(part) in uses for part in parts)
        if is_shared:
            joined[name] = parts
    return joined


def _parts(name: str, joiner: re.Pattern[str]) -> list[str]:
    return [part.strip() for part in joiner.split(name) if part.strip()]


def _looks_like_list(name: str, known: Collection[str]) -> bool:
    """Whether a name seems to list SRLGs from `known`, which holds normalized names."""
    name = normalize_name(name)
    parts = [part.strip() for part in _POSSIBLE_SEPARATOR.split(name)]
    if len(parts) == 1:
        parts = name.split()
    if SEPARATOR.search(name) or all(map(str.isdigit, name.split())):
        return len(parts) > 1 and any(part in known for part in parts)
    # In `R&D` or `duct 7`, one part can be an SRLG by chance, so all parts must be.
    return len(parts) > 1 and all(part in known for part in parts)
