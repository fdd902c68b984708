"""Following a list of names through the network, and saying why that is not possible."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.path_notation.index import PathIndex
from mcpath.model.errors import Fault, InputError
from mcpath.model.text import join_names

_MAX_FAULTS = 5  # reported for one path

LinkNames = Sequence[str | None]  # the link named for each hop, or None


class Walk(NamedTuple):
    """A simple path, by the ids of its ends, its links and all its nodes."""

    source: str
    target: str
    links: list[str]
    nodes: list[str]


def walk_by_ids(index: PathIndex, nodes: Sequence[str], links: LinkNames) -> Walk | None:
    """The path through these nodes and links, if it is valid and every name is an id."""
    hops = list(filter(None, map(index.hops.get, zip(nodes, nodes[1:], links, strict=False))))
    if hops and len(hops) + 1 == len(nodes) == len(set(nodes)):
        return Walk(nodes[0], nodes[-1], hops, list(nodes))
    return None


def walk_by_names(index: PathIndex, nodes: Sequence[str], links: LinkNames) -> Walk | None:
    """Like `walk_by_ids`, for names that may also be aliases or differ in case."""
    node_ids = [index.nodes.id_of(name) or "" for name in nodes]
    link_ids = [None if name is None else index.links.id_of(name) or "" for name in links]
    return walk_by_ids(index, node_ids, link_ids)


def node_list_error(index: PathIndex, nodes: Sequence[str], links: LinkNames) -> InputError:
    """Why these nodes, with the links named between them, are not a path."""
    if len(nodes) < 2:
        cause = f"{quote_value(nodes[0] if nodes else '')} is not a path"
        return InputError(Fault(cause, "list its nodes from end to end, as in A > C > B"))
    return _first_faults(_node_list_faults(index, nodes, links))


def link_list_error(index: PathIndex, links: Sequence[str]) -> InputError:
    """Why these links are not a path."""
    error = _first_faults(_link_list_faults(index, links))
    if error.faults:
        return error
    cause = (
        f"the links {join_names([repr(link) for link in links], most=4)} form a loop or a branch"
    )
    return InputError(Fault(cause, "a path may visit each node only once"))


def _first_faults(faults: Iterator[Fault]) -> InputError:
    # The rest are never computed, because a suggestion for each wrong name takes time.
    return InputError(*dict.fromkeys(islice(faults, _MAX_FAULTS)))


def _node_list_faults(index: PathIndex, nodes: Sequence[str], links: LinkNames) -> Iterator[Fault]:
    ids = [index.nodes.id_of(name) for name in nodes]
    for name, node in zip(nodes, ids, strict=True):
        if node is None:
            yield index.nodes.fault(name)
    for start, end, link in zip(ids, ids[1:], links, strict=False):
        if start and end and (fault := _hop_fault(index, start, end, link)):
            yield fault
    if repeated := [node for node, visits in Counter(ids).items() if node and visits > 1]:
        yield Fault(f"it passes {repeated[0]!r} twice", "a path may visit each node only once")


def _hop_fault(index: PathIndex, start: str, end: str, name: str | None) -> Fault | None:
    """Why there is no single link from `start` to `end`, or None if there is one."""
    link = None if name is None else index.links.id_of(name)
    if name is not None and link is None:
        return index.links.fault(name)
    if (start, end, link) in index.hops:
        return None
    ends = f"{start!r} and {end!r}"
    if not (links := index.between.get((start, end))):
        return Fault(f"no link joins {ends}", "list every node on the way")
    choices = join_names([f"{start} >[{choice}]> {end}" for choice in links], "or", most=4)
    if link is None:
        return Fault(f"{len(links)} links join {ends}", f"name one: {choices}")
    return Fault(f"link {link!r} does not join {ends}", f"write {choices}")


def _link_list_faults(index: PathIndex, links: Sequence[str]) -> Iterator[Fault]:
    ends = {
        name: {node for hop in index.hops_named(name) for node in index.ends_of(hop)}
        for name in links
    }
    for name in ends:
        if not ends[name]:
            yield index.links.fault(name)
    for first, second in pairwise(links):
        if ends[first] and ends[second] and ends[first].isdisjoint(ends[second]):
            cause = f"the links {first!r} and {second!r} do not meet"
            yield Fault(cause, "list every link on the way, in order")
