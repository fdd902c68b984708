"""Finding a node, link or color by any name it answers to."""

import unicodedata
from collections.abc import Iterable, Mapping

from mcpath.model.errors import Fault, InputError, did_you_mean
from mcpath.model.text import join_names

Aliases = Mapping[str, Iterable[str]]  # by id

_INVISIBLE = dict.fromkeys(map(ord, "\u00ad\u200b\u200e\u200f\u2060\ufeff"))


def normalize_name(name: str) -> str:
    """What is left of a name without its case, spare space and way of writing accents."""
    return unicodedata.normalize("NFC", " ".join(name.translate(_INVISIBLE).split())).casefold()


class Names:
    """The ids of one kind of thing.

    An id outranks an alias, both outrank a loose spelling, and all of those a `spare` name.
    """

    def __init__(self, kind: str, aliases: Aliases, spare: Aliases | None = None) -> None:
        self._kind = kind
        self._exact = _owners(aliases.items()) | {owner: [owner] for owner in aliases}
        by_spare = ((owner, map(normalize_name, names)) for owner, names in (spare or {}).items())
        by_spelling = (
            (x, [normalize_name(name)]) for name, owners in self._exact.items() for x in owners
        )
        self._loose = _owners(by_spare) | _owners(by_spelling)

    def __contains__(self, name: str) -> bool:
        return normalize_name(name) in self._loose

    def resolve(self, name: str) -> str:
        """The id that `name` stands for; InputError if there is none, or more than one."""
        owners = self._exact.get(name) or list(
            dict.fromkeys(self._loose.get(normalize_name(name), ()))
        )
        if len(owners) == 1:
            return owners[0]
        if owners:
            choices = join_names([repr(owner) for owner in owners], "or", most=8)
            raise InputError(Fault(f"{name!r} names more than one {self._kind}", f"use {choices}"))
        fix = did_you_mean(name, self._exact)
        if not fix and self._exact:
            fix = f"the network has {join_names([repr(known) for known in self._exact], most=6)}"
        raise InputError(Fault(f"there is no {self._kind} {name!r}", fix))


def _owners(names_by_id: Iterable[tuple[str, Iterable[str]]]) -> dict[str, list[str]]:
    owners: dict[str, list[str]] = {}
    for owner, names in names_by_id:
        for name in dict.fromkeys(names):
            owners.setdefault(name, []).append(owner)
    return owners
