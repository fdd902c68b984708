"""Reading mcpath's own notation: nodes joined by `>`, as in `A > C >[cb2]> B`.

This reading is tried before any other, so that a saved path always means the same.
"""

import re
from collections.abc import Iterator
from itertools import islice

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.fields.values import as_names
from mcpath.formats.path_notation.index import PathIndex
from mcpath.formats.path_notation.walks import (
    LinkNames,
    Walk,
    node_list_error,
    walk_by_ids,
    walk_by_names,
)
from mcpath.formats.path_notation.writer import arrow_words
from mcpath.model.errors import Fault, InputError
from mcpath.model.text import join_names

_SEPARATOR = re.compile(r">(?:\[([^>]*)\]>)?")
_ARROW_CHARS = "-="  # people also type -> and =>
_MAX_SPLITS = 256


class ArrowReader:
    """Reads nodes joined by `>`. A name may contain `>`, so each way to split a text is tried."""

    def __init__(self, index: PathIndex) -> None:
        self._index = index
        nodes = index.nodes.names
        links = [name for link in index.network.links.values() for name in (link.id, *link.aliases)]
        self._ambiguous_names = [name for name in nodes if ">" in name or name.startswith("[")]
        self._arrow_is_separator = not any("→" in name for name in nodes)
        self._max_pieces = 1 + max((name.count(">") for name in nodes + links), default=0)

    def applies_to(self, text: str) -> bool:
        """Whether the text has an arrow."""
        return ">" in text or (self._arrow_is_separator and "→" in text)

    def read(self, text: str, links: str | None) -> Walk | None:
        """The path that a text describes, or None if it is not a path in this notation.

        If it could be several paths, the list of link ids in `links` must choose between them.
        """
        if not any(name in text for name in self._ambiguous_names):
            parts = _SEPARATOR.split(text)
            if walk := walk_by_ids(self._index, list(map(str.strip, parts[::2])), parts[1::2]):
                return walk
        splits = self._name_lists(text)
        walks = [walk for names in splits if (walk := walk_by_names(self._index, *names))]
        if not walks:
            return None
        # If the limit was reached, a split that was not tried may give another path.
        if len(walks) == 1 and len(splits) < _MAX_SPLITS:
            return walks[0]
        for walk in walks:
            if walk.links == as_names(links):
                return walk
        cause = f"{quote_value(text)} can be read in more than one way, because names contain '>'"
        choices = [" ".join(arrow_words(walk.nodes, walk.links)) for walk in walks]
        raise InputError(Fault(cause, f"write {join_names(choices, 'or', most=4)}"))

    def error(self, text: str) -> InputError:
        """Why `read` found no path, for the split with the fewest faults."""
        errors = (node_list_error(self._index, *names) for names in self._name_lists(text))
        return min(errors, key=lambda error: len(error.faults))

    def _name_lists(self, text: str) -> list[tuple[list[str], LinkNames]]:
        """The names of the nodes and links, for each way to split the text."""
        if self._arrow_is_separator and ">" not in text:
            text = text.replace("→", ">")
        splits = islice(self._splits(text.split(">")), _MAX_SPLITS)
        return [self._nodes_and_links(words) for words in splits]

    def _splits(self, pieces: list[str]) -> Iterator[list[str]]:
        """Each way to group the pieces between `>` signs into names, by depth-first search."""
        if self._max_pieces == 1:
            yield pieces
            return
        words: list[str] = []
        stack = [(0, *word) for word in self._words_at(pieces, 0)]
        while stack:
            depth, word, end = stack.pop()
            words[depth:] = [word]
            if end == len(pieces):
                yield words
            else:
                stack += [(depth + 1, *word) for word in self._words_at(pieces, end)]

    def _words_at(self, pieces: list[str], start: int) -> list[tuple[str, int]]:
        """The known names that begin at a piece, each with its end. If none, that piece alone."""
        ends = range(start + 1, min(start + self._max_pieces, len(pieces)) + 1)
        words = [(">".join(pieces[start:end]), end) for end in ends]
        return [(word, end) for word, end in words if self._is_known(word)] or [words[0]]

    def _is_known(self, word: str) -> bool:
        if link := self._link_name(word):
            return self._index.links.id_of(link) is not None
        return self._index.nodes.id_of(self._node_name(word)) is not None

    def _nodes_and_links(self, words: list[str]) -> tuple[list[str], LinkNames]:
        nodes = [self._node_name(words[0])]
        links: list[str | None] = [None]
        for position, word in enumerate(words[1:], 2):
            is_between_nodes = position < len(words) and links[-1] is None
            if is_between_nodes and "[" in word and (link := self._link_name(word)):
                links[-1] = link
            else:
                nodes.append(self._node_name(word))
                links.append(None)
        return nodes, links

    def _node_name(self, word: str) -> str:
        """The word without the `-` or `=` of an arrow, unless that is part of a node's name."""
        name = word.strip()
        is_arrow = word.endswith(tuple(_ARROW_CHARS)) and not self._index.nodes.id_of(name)
        return name.rstrip(_ARROW_CHARS).strip() if is_arrow else name

    def _link_name(self, word: str) -> str | None:
        """The name in brackets. None if there is none, or if it is a node with spaces around it."""
        name = word.rstrip(_ARROW_CHARS).strip()
        if not (name.startswith("[") and name.endswith("]")):
            return None
        is_node = name != word and word.strip() in self._ambiguous_names
        return None if is_node else name[1:-1].strip()
