"""Reading a path in any of the forms that people type."""

import re
from collections.abc import Sequence
from functools import cached_property, lru_cache

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.path_notation.arrows import ArrowReader
from mcpath.formats.path_notation.diagnosis import (
    Guess,
    best_guess,
    guess_error,
    needs_ends_error,
    parallel_hop_error,
    two_readings_error,
)
from mcpath.formats.path_notation.index import CACHE_SIZE, Ends, PathIndex
from mcpath.formats.path_notation.readings import (
    Reading,
    TooManyReadingsError,
    direct_readings,
    distinct,
    full_readings,
    via_readings,
)
from mcpath.formats.path_notation.separators import LIST_SEPARATORS, Pieces, Separators
from mcpath.formats.path_notation.walks import (
    LinkNames,
    Walk,
    node_list_error,
    walk_by_ids,
    walk_by_names,
)
from mcpath.model.errors import Fault, InputError
from mcpath.model.network import Network

_NO_PATH = frozenset(
    (
        *("", "-", "\u2013", "\u2014", "none", "n/a", "na", "null", "unprotected"),
        *("not protected", "no protection", "no backup", "no path"),
    )
)
_DIRECT = "direct"
_VIA = re.compile(r"via(\s*:\s*|\s+)", re.IGNORECASE)
_PLAIN_ARROW = re.compile(r"(?<![<=>-])[=-]*>(?!>)|→")


def is_no_path(text: str) -> bool:
    """Whether a text says that there is no path, such as `none` or `unprotected`."""
    return text.strip().casefold() in _NO_PATH


class PathReader:
    """Finds paths in one network.

    A text is read against the network, so a name may contain any separator. The methods raise
    InputError unless the text means exactly one path without a loop.
    """

    def __init__(self, network: Network) -> None:
        self._index = PathIndex(network)
        self._arrows = ArrowReader(self._index)
        self._read_once = lru_cache(CACHE_SIZE)(self._walk_or_faults)  # many routes share a path

    def node_id(self, name: str) -> str | None:
        """The id of the node with this id or alias, if there is one."""
        return self._index.nodes.id_of(name)

    def check_nodes(self, names: Sequence[str]) -> None:
        """Raise InputError, with suggestions, for the names that are not nodes."""
        if unknown := [name for name in names if self.node_id(name) is None]:
            raise InputError(*map(self._index.nodes.fault, unknown))

    def needs_ends(self, text: str) -> bool:
        """Whether a text is one of the forms that leave out the source and the target."""
        return bool(text.casefold() == _DIRECT or _VIA.match(text) or self.node_id(text))

    def read(self, text: str, links: str | None = None, *, ends: Ends | None = None) -> Walk:
        """The path that a text describes, in the direction in which it is written.

        Args:
            text: Nodes or links with a separator between them, `via` and nodes, or `direct`.
            links: The link ids that mcpath saved with the text. They choose between readings.
            ends: The ids of the source and the target. `via` and `direct` need them, and they
                choose between readings. A path with other ends is returned like any other.
        """
        result = self._read_once(text, links, ends)
        if isinstance(result, Walk):
            return result
        raise InputError(*result)

    def read_list(self, names: Sequence[str], *, ends: Ends | None = None) -> Walk:
        """Like `read`, for a list in which each item is one node, or each item is one link."""
        pieces = Pieces.of_names(names)
        readings = full_readings(self._index, pieces)
        if not readings:
            raise guess_error(self._index, best_guess(self._index, [pieces]), None, has_via=False)
        return _only_walk(", ".join(names), readings, ends)

    def from_names(self, nodes: Sequence[str], links: LinkNames) -> Walk:
        """The path through these nodes, with the link or None for each hop."""
        walk = walk_by_ids(self._index, nodes, links) or walk_by_names(self._index, nodes, links)
        if walk is None:
            raise node_list_error(self._index, nodes, links)
        return walk

    @cached_property
    def _separators(self) -> Separators:
        return Separators()

    def _walk_or_faults(
        self, text: str, links: str | None, ends: Ends | None
    ) -> Walk | tuple[Fault, ...]:
        try:
            if self._arrows.applies_to(text) and (walk := self._arrows.read(text, links)):
                return walk
            return self._read_other_forms(text.strip(), ends)
        except InputError as error:
            return error.faults
        except TooManyReadingsError:
            cause = f"{quote_value(text)} can be read in too many ways"
            return (Fault(cause, "join its nodes with '>', as in A > C > B"),)

    def _read_other_forms(self, text: str, ends: Ends | None) -> Walk:
        readings = self._readings(text, ends)
        if not readings and text.endswith(LIST_SEPARATORS):
            text = text[:-1].rstrip()
            readings = self._readings(text, ends)
        if not readings:
            raise self._error(text, ends)
        return _only_walk(text, readings, ends)

    def _readings(self, text: str, ends: Ends | None) -> list[Reading]:
        """Every path that the text could mean."""
        index = self._index
        readings: list[Reading] = []
        for pieces in self._cuts_into_names(text):
            readings += full_readings(index, pieces)
            # Without `via`, only one name or a list can be the nodes on the way: `C - D` is a path.
            if ends and pieces.is_list:
                readings += via_readings(index, pieces, ends)
        if ends and (via := _VIA.match(text)):
            for pieces in self._cuts_into_names(text[via.end() :]):
                readings += via_readings(index, pieces, ends)
                readings += [path for path in full_readings(index, pieces) if path.joins(ends)]
        if ends and text.casefold() == _DIRECT:
            readings += direct_readings(index, ends)
        return readings

    def _cuts_into_names(self, text: str) -> list[Pieces]:
        """The ways to cut a text that leave no name unknown.

        Separators are mixed only if no single one will do. Otherwise a wrong path could be cut
        into other names that happen to form a path.
        """
        cuts = list(filter(self._has_only_names, [*self._separators.cuts(text), Pieces([text])]))
        return cuts or list(filter(self._has_only_names, self._separators.loose_cuts(text)))[:1]

    def _has_only_names(self, pieces: Pieces) -> bool:
        return bool(pieces.known_names(self._index.nodes) or pieces.known_names(self._index.links))

    def _error(self, text: str, ends: Ends | None) -> InputError:
        """Why a text has no reading, for the form that its writer most likely meant."""
        if text.casefold() == _DIRECT:
            return node_list_error(self._index, ends, [None]) if ends else needs_ends_error(_DIRECT)
        guess = self._best_guess(text)
        if via := _VIA.match(text):  # a node's name may also start with this word
            via_guess = self._best_guess(text[via.end() :])
            if via_guess.unknown_length < guess.unknown_length:
                return guess_error(self._index, via_guess, ends, has_via=True)
        if self._arrows.applies_to(text) and _PLAIN_ARROW.search(text) and not guess.are_links:
            return self._arrows.error(text)
        return guess_error(self._index, guess, ends, has_via=False)

    def _best_guess(self, text: str) -> Guess:
        cuts = self._cuts_into_names(text) or self._separators.cuts(text)
        if not cuts and "\n" in text:
            cuts = self._separators.loose_cuts(text)
        return best_guess(self._index, cuts or [Pieces([text])])


def _only_walk(text: str, readings: list[Reading], ends: Ends | None) -> Walk:
    """The one path that all the readings agree on. Raises InputError if there are more."""
    if len(readings) > 1:
        between_ends = [reading for reading in readings if ends and reading.joins(ends)]
        readings = distinct(between_ends or readings)
    if len(readings) > 1:
        raise two_readings_error(text, readings)
    walk = readings[0].as_walk()
    if walk is None:
        raise parallel_hop_error(readings[0])
    return walk
