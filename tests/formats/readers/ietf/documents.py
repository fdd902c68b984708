"""The parts of an RFC 8345 file."""


def arc(name, source, target, more=None, **attributes):
    """One direction of a link. An end is `node` or `node:port`."""
    (source, _, source_port), (target, _, target_port) = (
        source.partition(":"),
        target.partition(":"),
    )
    attributes = {key.replace("_", "-"): value for key, value in attributes.items()}
    link = {
        "link-id": name,
        "source": {"source-node": source, "source-tp": source_port},
        "destination": {"dest-node": target, "dest-tp": target_port},
        **(more or {}),
    }
    link["te"] = {"te-link-attributes": attributes, **link.get("te", {})}
    return link


def layer(name, links, details=None):
    """A network with the nodes that its links use. `details` has more keys for some nodes."""
    details = details or {}
    ends = [(link["source"]["source-node"], link["destination"]["dest-node"]) for link in links]
    names = dict.fromkeys([*(node for pair in ends for node in pair), *details])
    nodes = [{"node-id": node, **details.get(node, {})} for node in names]
    return {"network-id": name, "node": nodes, "link": links}


def rides(network, *links):
    return {"supporting-link": [{"network-ref": network, "link-ref": name} for name in links]}


def supported_by(network, node):
    return {"supporting-node": [{"network-ref": network, "node-ref": node}]}


def spans(*metres):
    pieces = [{"SRLG-Id": 1, "SRLG-length": length} for length in metres]
    return {"OMS-attributes": {"span": {"link-concatenation": pieces}}}
