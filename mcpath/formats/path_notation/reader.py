"""Reading a path in any of the forms that people type."""

import re
from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.path_notation.arrows import ArrowReader
from mcpath.formats.path_notation.diagnosis import (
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
from mcpath.formats.path_notation.separators import Pieces, Separators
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
_LIST_SEPARATORS = ",;"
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
        if not readings and text.endswith(tuple(_LIST_SEPARATORS)):
            text = text.rstrip(_LIST_SEPARATORS)
            readings = self._readings(text, ends)
        if not readings:
            raise self._error(text, ends)
        return _only_walk(text, readings, ends)

    def _readings(self, text: str, ends: Ends | None) -> list[Reading]:
        """Every path that the text could mean."""
        index = self._index

        def as_whole_path(pieces: Pieces, symbol: str) -> list[Reading]:
            readings = full_readings(index, pieces)
            # Without `via`, only one name or a list can be the nodes on the way: `C - D` is a path.
            if ends and symbol in ("", *_LIST_SEPARATORS):
                readings += via_readings(index, pieces, ends)
            return readings

        def as_via(pieces: Pieces, _symbol: str) -> list[Reading]:
            readings = via_readings(index, pieces, ends) if ends else []
            whole_paths = full_readings(index, pieces)  # as in `via ac, cb`
            return readings + [path for path in whole_paths if ends and path.joins(ends)]

        readings = self._with_each_separator(text, as_whole_path)
        if via := _VIA.match(text):
            readings += self._with_each_separator(text[via.end() :], as_via)
        if ends and text.casefold() == _DIRECT:
            readings += direct_readings(index, ends)
        return readings

    def _with_each_separator(
        self, text: str, read: Callable[[Pieces, str], list[Reading]]
    ) -> list[Reading]:
        """The readings of a text under each separator that it contains, and as a single name.

        A looser way to cut the text is used only if the stricter ways leave a name unknown. So
        `A-B - C` starts at the node `A-B` if there is one, even if that gives no path.
        """
        readings: list[Reading] = []
        has_only_names = False
        for separator in self._separators.found_in(text):
            for pattern in (separator.spaced, separator.anywhere):
                pieces = Pieces(pattern.split(text))
                if pieces.count == 1:
                    continue
                paths = read(pieces, separator.symbol)
                readings += paths
                if paths or self._are_all_names(pieces):
                    has_only_names = True
                    break
        whole = Pieces([text])
        readings += read(whole, "")
        if has_only_names or self._is_name(text):
            return readings
        for pattern in (self._separators.mixed, self._separators.spaces):
            pieces = Pieces(pattern.split(text))
            if pieces.count > 1 and self._are_all_names(pieces):
                return read(pieces, pattern.pattern)
        return readings

    def _are_all_names(self, pieces: Pieces) -> bool:
        return pieces.are_all_names(self._index.nodes) or pieces.are_all_names(self._index.links)

    def _is_name(self, text: str) -> bool:
        return self._index.nodes.look_up(text)[0] or self._index.links.look_up(text)[0]

    def _error(self, text: str, ends: Ends | None) -> InputError:
        """Why a text has no reading, for the form that its writer most likely meant."""
        if text.casefold() == _DIRECT:
            return node_list_error(self._index, ends, [None]) if ends else needs_ends_error(_DIRECT)
        via = _VIA.match(text)
        if via and self._index.nodes.look_up(text.split(maxsplit=1)[0])[1]:
            via = None  # the names of some nodes start with this word, as in `Via Roma`
        names = text[via.end() :] if via else text
        guess = best_guess(self._index, self._likely_cuts(names))
        has_arrows = self._arrows.applies_to(text) and _PLAIN_ARROW.search(text)
        if has_arrows and not via and not guess.are_links:
            return self._arrows.error(text)
        return guess_error(self._index, guess, ends, has_via=via is not None)

    def _likely_cuts(self, text: str) -> list[Pieces]:
        """The text as cut by each separator, those between spaces first."""
        separators = self._separators.found_in(text)
        spaced = [separator.spaced for separator in separators if separator.spaced.search(text)]
        others = [separator.anywhere for separator in separators if separator.spaced not in spaced]
        cuts = [Pieces(pattern.split(text)) for pattern in spaced + others]
        mixed = Pieces(self._separators.mixed.split(text))
        if not cuts or self._are_all_names(mixed):
            cuts.append(mixed)
        return cuts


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
