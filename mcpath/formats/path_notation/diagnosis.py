"""Explaining why a text is not exactly one path."""

from collections.abc import Sequence
from typing import NamedTuple

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.path_notation.index import Ends, PathIndex
from mcpath.formats.path_notation.readings import Reading
from mcpath.formats.path_notation.separators import Pieces
from mcpath.formats.path_notation.walks import link_list_error, node_list_error
from mcpath.formats.path_notation.writer import arrow_words
from mcpath.model.errors import Fault, InputError, did_you_mean
from mcpath.model.text import join_names

_MAX_CHOICES = 4


class Guess(NamedTuple):
    """The names that the writer of an invalid path probably meant."""

    names: list[str]
    are_links: bool
    unknown: list[str]

    @property
    def unknown_length(self) -> int:
        """The number of characters in the unknown names."""
        return sum(map(len, self.unknown))


def best_guess(index: PathIndex, cuts: Sequence[Pieces]) -> Guess:
    """The list of nodes or of links that leaves the least text unknown. Nodes win a tie."""
    guesses = []
    for are_links, known in ((False, index.nodes), (True, index.links)):
        for pieces in cuts:
            names = pieces.closest_names(known)
            unknown = [name for name in names if not known.look_up(name)[0]]
            guesses.append(Guess(names, are_links, unknown))
    with_known_names = [guess for guess in guesses if guess.unknown != guess.names]
    if not with_known_names:
        return guesses[0]
    return min(with_known_names, key=lambda guess: guess.unknown_length)


def guess_error(index: PathIndex, guess: Guess, ends: Ends | None, has_via: bool) -> InputError:
    """Why the guessed names are not a path."""
    names = guess.names
    if guess.are_links:
        return link_list_error(index, names)
    if len(names) == 1 and guess.unknown and not has_via:
        return InputError(_unknown_name_fault(index, names[0]))
    if ends and (has_via or len(names) == 1):
        if not set(ends) & set(map(index.nodes.id_of, names)):
            names = [ends[0], *names, ends[1]]
    elif has_via:
        return needs_ends_error("via")
    return node_list_error(index, names, [None] * len(names))


def needs_ends_error(word: str) -> InputError:
    """The error for `via` or `direct` in a path whose ends are not known."""
    cause = f"{word!r} needs a source and a target that are nodes of the network"
    return InputError(Fault(cause, "give both, or list the nodes from end to end"))


def two_readings_error(text: str, readings: Sequence[Reading]) -> InputError:
    """The error for a text that could mean several paths, with a clear way to write each."""
    choices = [
        " ".join(arrow_words(nodes, [hop[0] if len(hop) == 1 else None for hop in hops]))
        for nodes, hops in readings
    ]
    fix = f"write {join_names(choices, 'or', most=_MAX_CHOICES)}"
    return InputError(Fault(f"{quote_value(text)} can be read in more than one way", fix))


def parallel_hop_error(reading: Reading) -> InputError:
    """The error for a path that does not choose between parallel links."""
    faults = []
    for position, hop in enumerate(reading.hops):
        if len(hop) > 1:
            start, end = reading.nodes[position : position + 2]
            choices = [_with_link(reading, position, link) for link in hop]
            fix = f"name one: {join_names(choices, 'or', most=_MAX_CHOICES)}"
            faults.append(Fault(f"{len(hop)} links join {start!r} and {end!r}", fix))
    return InputError(*faults[:_MAX_CHOICES])


def _with_link(reading: Reading, position: int, link: str) -> str:
    links: list[str | None] = [None] * len(reading.hops)
    links[position] = link
    return " ".join(arrow_words(reading.nodes, links))


def _unknown_name_fault(index: PathIndex, name: str) -> Fault:
    """The fault for a single word, which could be a link or a node on the way."""
    if not name:
        return index.nodes.fault(name)
    links = (known for link in index.network.links.values() for known in (link.id, *link.aliases))
    fix = did_you_mean(name, [*index.nodes.names, *links]) if index.links.may_suggest() else ""
    cause = f"there is no node or link {quote_value(name)}"
    if parts := [link for link in index.network.links if link.startswith(f"{name}#")]:
        fix = f"did you mean {join_names(parts, 'or', most=_MAX_CHOICES)}, or several of them?"
    return Fault(cause, fix or "list the path's nodes or links in order, as in A > C > B")
