"""Matching the risks that candidates name to those of the network.

A known risk that is taken for a new one would show a diversity that does not exist. So names that
differ only in letter case, punctuation, accents or leading zeros are one risk here.
"""

import re
import unicodedata
from collections.abc import Iterator

from mcpath.formats.fields.vocabulary import is_typo_of
from mcpath.model.errors import Fault, InputError, Note
from mcpath.model.names import Names
from mcpath.model.network import NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX, Link, Network, Node
from mcpath.model.text import count_and_names, join_names

_MIN_LETTERS_FOR_TYPO = 6  # shorter names often differ in one letter on purpose

Spelling = tuple[str, tuple[str, ...]]  # the letters of a name, and its numbers


def _spelling(name: str) -> Spelling:
    """What is left of a name without case, punctuation, accents and leading zeros.

    >>> _spelling("Pont-Neuf 07") == _spelling("pont neuf_7") != _spelling("pont neuf 70")
    True
    """
    plain = unicodedata.normalize("NFKD", name).casefold()
    numbers = tuple(number.lstrip("0") for number in re.findall(r"\d+", plain))
    letters = "".join(filter(str.isalpha, re.sub(r"\d+", "N", plain)))
    return letters or name, numbers


class RiskNames:
    """Gives each risk of a candidate the name that it has in the network."""

    def __init__(self, network: Network) -> None:
        self._network = network
        members: list[Link | Node] = [*network.links.values(), *network.nodes.values()]
        aliases: dict[str, tuple[str, ...]] = {
            name: () for member in members for name in member.ignored_colors
        }
        aliases |= {color.id: color.aliases for color in network.colors.values()}
        self._names = Names("SRLG", aliases)
        self._node_names = Names("node", {node.id: node.aliases for node in network.nodes.values()})
        self._by_spelling: dict[Spelling, list[str]] = {}
        for name in aliases:
            self._by_spelling.setdefault(_spelling(name), []).append(name)
        self._respelled: dict[str, str] = {}
        self._new: list[str] = []

    def resolve(self, name: str) -> str:
        """The id of a risk, which is `name` if it is new. Raises InputError if several fit."""
        if name.startswith(SPAN_COLOR_PREFIX) and "underlay" in self._network.read_options:
            return name  # it was made from the same file as the network's spans
        if name in self._names:
            return self._names.resolve(name)
        if name.startswith(SPAN_COLOR_PREFIX):
            return name
        if name.startswith(NODE_COLOR_PREFIX):
            site = name.removeprefix(NODE_COLOR_PREFIX)
            return self._network.node(site).own_color if site in self._node_names else name
        if _spelling(name) not in self._by_spelling:
            self._by_spelling[_spelling(name)] = [name]
            self._new.append(name)
        match, *others = self._by_spelling[_spelling(name)]
        if others:
            choices = join_names([repr(choice) for choice in (match, *others)], "or", most=8)
            raise InputError(Fault(f"{name!r} looks like more than one SRLG", f"use {choices}"))
        if match != name:
            self._respelled[name] = match
        return match

    def notes(self) -> Iterator[Note]:
        """Say which names were matched loosely, which are new, and which may be typos."""
        if pairs := [f"{typed!r} as {name!r}" for typed, name in self._respelled.items()]:
            yield Note(f"in the candidates, read {join_names(pairs, most=5)}")
        if self._new:
            listed = count_and_names(self._new, "risk")
            yield Note(f"the candidates have {listed} that no existing link has")
        for name in self._new:
            letters, numbers = _spelling(name)
            for (known_letters, known_numbers), (known, *_) in self._by_spelling.items():
                is_comparable = numbers == known_numbers and len(letters) >= _MIN_LETTERS_FOR_TYPO
                if is_comparable and known not in self._new and is_typo_of(letters, known_letters):
                    text = f"{name!r} is taken as a new risk; did you mean {known!r}?"
                    yield Note(text, warning=True)
