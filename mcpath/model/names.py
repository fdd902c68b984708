"""Finding a node, link or color by its id, an alias or a similar spelling."""

import unicodedata
from collections.abc import Callable, Iterable, Mapping

from mcpath.model.errors import Fault, InputError, did_you_mean
from mcpath.model.text import join_names

NamesById = Mapping[str, Iterable[str]]

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u2060\ufeff"))


def normalize_name(name: str) -> str:
    """Remove differences in case, spacing, invisible characters and the encoding of accents."""
    if name.isascii():  # the usual case, which needs much less work
        return " ".join(name.split()).lower()
    return unicodedata.normalize("NFC", " ".join(name.translate(_INVISIBLE).split())).casefold()


def is_known(find: Callable[[str], object], name: str) -> bool:
    """Whether a lookup such as `Network.node` accepts a name."""
    try:
        find(name)
    except InputError:
        return False
    return True


def as_name_tuple(names: object) -> tuple[str, ...]:
    """Turn a collection of names, a single name or None into a tuple of names.

    >>> as_name_tuple(["A", 7]), as_name_tuple("duct"), as_name_tuple(None)
    (('A', '7'), ('duct',), ())
    """
    if isinstance(names, Iterable) and not isinstance(names, str):
        return tuple(map(str, names))
    return () if names is None else (str(names),)


class Names:
    """An index of the names of all nodes, all links or all colors.

    A name is tried as an id, then as an alias, then as either of those after `normalize_name`,
    and last as one of the `fallbacks`. `kind` is the noun to use in errors.
    """

    def __init__(self, kind: str, aliases: NamesById, fallbacks: NamesById | None = None) -> None:
        self._kind = kind
        self._exact = _ids_by_name(aliases.items()) | {owner: [owner] for owner in aliases}
        normalized_fallbacks = (
            (owner, map(normalize_name, names)) for owner, names in (fallbacks or {}).items()
        )
        normalized_names = (
            (owner, [normalize_name(name)]) for name, ids in self._exact.items() for owner in ids
        )
        self._normalized = _ids_by_name(normalized_fallbacks) | _ids_by_name(normalized_names)

    def __contains__(self, name: str) -> bool:
        return normalize_name(name) in self._normalized

    def resolve(self, name: str) -> str:
        """Return the id for a name. Raises InputError if there is none, or more than one."""
        matches = self._exact.get(name) or self._normalized.get(normalize_name(name), [])
        ids = list(dict.fromkeys(matches))
        if len(ids) == 1:
            return ids[0]
        if ids:
            choices = join_names([repr(match) for match in ids], "or", most=8)
            raise InputError(Fault(f"{name!r} names more than one {self._kind}", f"use {choices}"))
        fix = did_you_mean(name, self._exact)
        if not fix and self._exact:
            fix = f"the network has {join_names([repr(known) for known in self._exact], most=6)}"
        raise InputError(Fault(f"there is no {self._kind} {name!r}", fix))


def _ids_by_name(names_by_id: Iterable[tuple[str, Iterable[str]]]) -> dict[str, list[str]]:
    ids: dict[str, list[str]] = {}
    for owner, names in names_by_id:
        for name in dict.fromkeys(names):
            ids.setdefault(name, []).append(owner)
    return ids
