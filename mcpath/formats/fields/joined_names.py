"""Recognizing one name that may be several SRLGs, such as `K1 / K2`."""

import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Collection, Mapping, Sequence

from mcpath.formats.fields.lazy_pattern import LazyPattern
from mcpath.formats.fields.values import SEPARATOR
from mcpath.model.names import normalize_name

_JOINER = re.compile(r"[/+&]")
_SPACED_JOINER = re.compile(r"\s[/+&]\s")
_POSSIBLE_SEPARATOR = re.compile(r"[,;|/&+]| - | and ")
_ARROW = re.compile(r"<?[-=]*>|[→↔]")
_DASH = re.compile(r"[-\u2013\u2014]")
# What can stand between two codes, the clearest first.
_BETWEEN_CODES = (
    re.compile(rf"{_ARROW.pattern}|[/+&]|\s(?:{_DASH.pattern}|and|then)\s", re.IGNORECASE),
    re.compile(r"\s"),
    _DASH,
)
_NUMBER = re.compile(r"\d+[a-z]?\b")
_TWO_NUMBERS = re.compile(r"\d\D+\d")
# A duct is often named for the two points at its ends, as in `MH1 - MH2`.
_POINT = re.compile(r"(mh|hh|ch|jb|jt|km|mp|manhole|handhole|chamber|joint|pole)\W*#")
# An ampersand without spaces is usually part of a name, as in `R&D`.
_ONE_NAME = re.compile(r"[^/+&]*[^\s/+&](&[^\s/+&][^/+&]*)+")
_REMARK = re.compile(r"\s*[(\[].*")
_CODE = re.compile(r"[^\W\d]+[-_]?\d\S*")
# Such as `d1 to d5`, `d1 to 5` or `d1-d5`, but not `d1-5`, which may be a part of `d1`.
_RANGE = re.compile(
    r"(?P<prefix>\D*)(?P<first>\d{1,9})"
    r"( ?[-\u2013\u2014] ?(?P=prefix)|( (to|through|thru) | ?\.{2,3} ?)(?P=prefix)?)"
    r"(?P<last>\d{1,9})"
)
# Such as `c-4410/4411` or `c-4410/11`, in which the later numbers stand for whole names.
_SHORTHAND = LazyPattern(r"(\D*)(\d+)((?: ?[/+&] ?\d+)+)")
_NUMBERED = re.compile(r"(\D*)(\d{1,9})")


def possibly_joined(
    names: Collection[str],
    known_parts: Mapping[str, Sequence[str]] | None = None,
    nodes: Collection[str] = (),
) -> list[str]:
    """The names that seem to list several SRLGs, because their parts are used elsewhere too.

    `known_parts` has the lines of each name that the file has written over several lines.
    `nodes` are the names of the nodes, which can be parts of one name.

    >>> possibly_joined(["K1 / K2", "K2", "D/1", "D/2"])
    ['K1 / K2']
    """
    known = set(map(normalize_name, names))
    joined = {name for name in parts_of_joined(names, nodes) if not _ONE_NAME.fullmatch(name)}
    joined |= _ranges(names, nodes) | _shorthands(names)
    parts_by_name = {
        normalize_name(name): set(map(normalize_name, parts))
        for name, parts in (known_parts or {}).items()
    }
    uses = Counter(known) + Counter(part for parts in parts_by_name.values() for part in parts)
    return [
        name
        for name in names
        if name in joined
        or (not name.isalnum() and (_looks_like_list(name, known) or _adds_a_remark(name, known)))
        or any(uses[part] > 1 for part in parts_by_name.get(normalize_name(name), ()))
    ]


def parts_of_joined(names: Collection[str], nodes: Collection[str] = ()) -> dict[str, list[str]]:
    """The names that share a part with another name, and their parts.

    >>> parts_of_joined(["D1+D2", "D2 > D3", "MH1 - MH2", "MH2 - MH3"])
    {'D1+D2': ['D1', 'D2'], 'D2 > D3': ['D2', 'D3']}
    """
    joined = {**_joined_by_signs(names), **_joined_codes(names, nodes)}
    # To split a range into its two ends would lose the SRLGs between them.
    ranges = _ranges(names, nodes) if joined else ()
    return {name: parts for name, parts in joined.items() if name not in ranges}


def _ranges(names: Collection[str], nodes: Collection[str]) -> set[str]:
    """The names such as `d1 to d5` that have another of the names between their two ends."""
    matches = {name: match for name in names if (match := _RANGE.fullmatch(name.casefold()))}
    if not matches:
        return set()
    numbers: dict[str, list[int]] = {}
    for code in filter(None, map(_NUMBERED.fullmatch, map(normalize_name, names))):
        numbers.setdefault(code[1], []).append(int(code[2]))
    for same_prefix in numbers.values():
        same_prefix.sort()
    node_names = set(map(normalize_name, nodes))
    ranges = set()
    for name, match in matches.items():
        prefix, first, last = match.group("prefix", "first", "last")
        used = numbers.get(prefix, [])
        has_inner = bisect_right(used, int(first)) < bisect_left(used, int(last))
        if has_inner and not {prefix + first, prefix + last} <= node_names:
            ranges.add(name)
    return ranges


def _shorthands(names: Collection[str]) -> set[str]:
    """The names such as `C-4410/4411` that stand for a name that is used elsewhere too."""
    with_joiner = filter(_JOINER.search, names)
    meant = {name: codes for name in with_joiner if (codes := _expand_shorthand(name))}
    if not meant:
        return set()
    whole = set(map(normalize_name, names))
    # `D1/2` and `D3/2` are more likely the second subducts of two ducts.
    uses = Counter(code for codes in meant.values() for code in codes if code[-2:].isdigit())
    return {
        name
        for name, codes in meant.items()
        if any(code in whole or uses[code] > 1 for code in codes)
    }


def _expand_shorthand(name: str) -> set[str]:
    """The names that a shorthand stands for, if its numbers rise.

    >>> sorted(_expand_shorthand("C-4410/11")), _expand_shorthand("D100/1")
    (['c-4410', 'c-4411'], set())
    """
    if not (match := _SHORTHAND.fullmatch(normalize_name(name))):
        return set()
    prefix, first, rest = match.groups()
    endings = re.findall(r"\d+", rest)
    numbers = [first[: -len(ending)] + ending for ending in endings]
    is_subduct = len(first) > 1 and any(len(ending) == 1 for ending in endings)
    if is_subduct or any((len(number), number) <= (len(first), first) for number in numbers):
        return set()
    return {prefix + number for number in (first, *numbers)}


def _joined_codes(names: Collection[str], nodes: Collection[str]) -> dict[str, list[str]]:
    """The names that are a row of similar codes, such as `D1 > D2`, of which one is used again."""
    similar = {name: codes for name in names if (codes := _similar_codes(name))}
    node_names = set(map(normalize_name, nodes)) if similar else set()
    lists = {
        name: codes
        for name, codes in similar.items()
        if not node_names.issuperset(map(normalize_name, codes))
    }
    if not lists:
        return {}
    # `P1-P2` and `P2-P3` may be neighbors, so a plain hyphen counts only beside a whole name.
    distinct = {
        normalize_name(name): [name] if _is_hyphenated(name) else lists.get(name, [name])
        for name in names
    }
    users: dict[str, set[str]] = {}
    for name, codes in distinct.items():
        for code in codes:
            users.setdefault(normalize_name(code), set()).add(name)
    return {
        name: codes
        for name, codes in lists.items()
        if any(users.get(normalize_name(code), set()) - {normalize_name(name)} for code in codes)
    }


def _is_hyphenated(name: str) -> bool:
    return not any(separator.search(name) for separator in _BETWEEN_CODES if separator is not _DASH)


def _similar_codes(name: str) -> list[str]:
    """The parts of a name, if there are several and they differ only in their numbers."""
    if name.isalnum() or not _TWO_NUMBERS.search(name):
        return []
    for separator in _BETWEEN_CODES:
        if len(parts := _parts(name, separator)) > 1:
            shape, *others = {_NUMBER.sub("#", normalize_name(part)) for part in parts}
            is_code = "#" in shape and any(map(str.isalpha, shape)) and not _POINT.fullmatch(shape)
            return parts if is_code and not others else []
    return []


def _adds_a_remark(name: str, known: Collection[str]) -> bool:
    """Whether a name is another SRLG with more words, as `D2 (north)` and `Duct D2` are."""
    plain = _REMARK.sub("", name)
    if plain != name and normalize_name(plain) in known:
        return True
    # A plain word or number, as in `rail bridge` or `duct 7`, can be an SRLG by chance.
    words = normalize_name(name).split() if " " in name.strip() else ()
    return any(word in known and _CODE.fullmatch(word) for word in words)


def _joined_by_signs(names: Collection[str]) -> dict[str, list[str]]:
    """The names with `/`, `+` or `&` that share a part with another name, and their parts.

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
    if _ARROW.search(name):
        return any(part in known for part in _parts(name, _ARROW) if part != name)
    parts = [part.strip() for part in _POSSIBLE_SEPARATOR.split(name)]
    if len(parts) == 1:
        parts = name.split()
    if SEPARATOR.search(name) or all(map(str.isdigit, name.split())):
        return len(parts) > 1 and any(part in known for part in parts)
    # In `R&D` or `duct 7`, one part can be an SRLG by chance, so all parts must be.
    return len(parts) > 1 and all(part in known for part in parts)
