"""Turns two node names and the routing options into a request."""

from mcpath.model.errors import Fault, InputError, keyword
from mcpath.model.network import Network
from mcpath.model.options import Options
from mcpath.model.request import Leg, Request


def end_ids(network: Network, source: str, target: str) -> tuple[str, str]:
    """The ids of two end nodes. Raises InputError if either is unknown, or if they are equal."""
    nodes = network.nodes
    if source in nodes and target in nodes and source != target:
        return nodes[source].id, nodes[target].id
    ids = []
    faults: list[Fault] = []
    for name in (source, target):
        try:
            ids.append(network.node(name).id)
        except InputError as error:
            faults += error.faults
    if not faults and ids[0] == ids[1]:
        faults.append(
            Fault(f"{ids[0]!r} is both the source and the target", "give two different nodes")
        )
    if faults:
        raise InputError(*faults)
    return ids[0], ids[1]


def request_between(
    source: str, target: str, options: Options, existing: tuple[Leg, ...]
) -> Request:
    """The request for two node ids. The options must be resolved, with ids for names."""
    working = backup = Leg(source, target)
    if options.via:
        if ends := [node for node in options.via if node in (source, target)]:
            cause = f"`via`: {ends[0]!r} is an end of the path"
            raise InputError(Fault(cause, "name only the nodes between the ends"))
        working = Leg(source, target, options.via)
    if options.has_backup_ends:
        backup = Leg(options.backup_source or source, options.backup_target or target)
        if backup.source == backup.target:
            option = keyword("backup_source" if options.backup_source else "backup_target")
            cause = f"{option}: the backup would start and end at {backup.source!r}"
            raise InputError(Fault(cause, "give it two different ends"))
    return Request((working, *[backup] * (options.path_count - 1)), existing)
