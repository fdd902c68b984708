"""What is out of service when the named risks, links and nodes fail together."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from mcpath.model.errors import Fault, InputError, did_you_mean
from mcpath.model.names import is_known, normalize_name
from mcpath.model.network import NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX, Network, link_color
from mcpath.model.options import resolve_names
from mcpath.model.risks import link_risks
from mcpath.model.text import count_and_names

_LIST_SEPARATOR = re.compile(r"\s*(?:[,;|>]|\s[-/]\s)\s*")


@dataclass(frozen=True, slots=True)
class Outage:
    """The named failures, and what they take down in the network.

    Attributes:
        colors: The ids of the risks that fail. A link is named by its own risk.
        nodes: The ids of the nodes that fail, in the network or in the layer below it.
        all_colors: `colors`, and the `node:` color of each of `nodes`.
        cut_links: The links that are down, with those that ride on what fails.
        failed_ends: The nodes of the network that are down because a `node:` color fails.
    """

    colors: list[str]
    nodes: list[str]
    all_colors: frozenset[str]
    cut_links: frozenset[str]
    failed_ends: frozenset[str]


def named_outage(
    network: Network, fail: Iterable[str], fail_link: Iterable[str], fail_node: Iterable[str]
) -> Outage | None:
    """The outage that these names describe, or None if there are no names.

    Raises InputError for all unknown names at once.
    """
    faults: list[Fault] = []
    colors = resolve_names("fail", fail, partial(_color_id, network), faults)
    colors += resolve_names("fail_link", fail_link, partial(_link_color, network), faults)
    nodes = resolve_names("fail_node", fail_node, partial(_node_id, network), faults)
    if faults:
        raise InputError(*faults)
    if not colors and not nodes:
        return None
    failed = frozenset([*colors, *(NODE_COLOR_PREFIX + node for node in nodes)])
    risks = link_risks(network, "all", None, node_risk=True)  # any link or node may be named
    cut_links = frozenset(link for link, own in risks.of_link.items() if own & failed)
    failed_ends = frozenset(node for node, own in risks.color_table.of_end.items() if own & failed)
    return Outage(sorted(set(colors)), nodes, failed, cut_links, failed_ends)


def other_names(network: Network, fail: Iterable[str], fail_link: Iterable[str]) -> dict[str, str]:
    """By the id of a risk that fails, the name that it was given by, such as a carrier's id."""
    names = {_color_id(network, name): name for name in fail}
    names |= {_link_color(network, name): name for name in fail_link}
    return {
        color: name
        for color, name in names.items()
        if normalize_name(name) not in map(normalize_name, (color, color.partition(":")[2]))
    }


def _color_id(network: Network, name: str) -> str:
    try:
        return network.color_id(name)
    except InputError as error:
        fault = error.faults[0]
    if fault.cause.startswith("there is no SRLG"):
        fix = "that is a node, so use `fail_node`" if is_known(network.node, name) else fault.fix
        fault = Fault(f"there is no SRLG or link {name!r}", fix)
    raise _with_link_hint(network, name, InputError(fault))


def _with_link_hint(network: Network, name: str, error: InputError) -> InputError:
    """The error for an unknown name, with the links that the user may have meant."""
    fault = error.faults[0]
    if not fault.cause.startswith("there is no") or fault.fix.startswith("that is"):
        return error
    parts = [part.strip() for part in re.split("[,;]", name)]
    if len(parts) > 1 and all(is_known(network.color_id, part) for part in parts):
        return InputError(Fault(fault.cause, "give one name, and repeat the option for each other"))
    if fix := _attribute_hint(network, name):
        return InputError(Fault(fault.cause, fix))
    names = [name for link in network.links.values() for name in (link.id, *link.aliases)]
    if not fault.fix.endswith("?") and (suggestion := did_you_mean(name, names)):
        return InputError(Fault(fault.cause, suggestion))
    return error


def _attribute_hint(network: Network, name: str) -> str | None:
    """Advice for a name that some links have in an attribute, alone or in a list or a path."""
    links_by_attribute, wanted = defaultdict[str, list[str]](list), normalize_name(name)
    is_alone = True
    for link in network.links.values():
        for attribute, value in link.attributes.items():
            if normalize_name(str(value)) == wanted:
                links_by_attribute[attribute].append(link.id)
            elif wanted in map(normalize_name, _LIST_SEPARATOR.split(str(value))):
                links_by_attribute[attribute].append(link.id)
                is_alone = False
    if not links_by_attribute:
        return None
    attribute, links = next(iter(links_by_attribute.items()))
    where = f"the {attribute} of {count_and_names(links, 'link')}; name each one with `fail_link`"
    if is_alone:
        return f"{name!r} is {where}"
    return f"{name!r} is in {where}, or give the layer below with `underlay`"


def _link_color(network: Network, name: str) -> str:
    """The risk that stands for a link of the network, or else for a span in the layer below."""
    try:
        return link_color(network, network.link(name).id)
    except InputError as error:
        return _in_lower_layer(
            network, SPAN_COLOR_PREFIX, name, _with_link_hint(network, name, error)
        )


def _node_id(network: Network, name: str) -> str:
    """The id of a node of the network, or else of a node in the layer below."""
    try:
        return network.node(name).id
    except InputError as error:
        color = _in_lower_layer(network, NODE_COLOR_PREFIX, name, error)
        return color.removeprefix(NODE_COLOR_PREFIX)


def _in_lower_layer(network: Network, prefix: str, name: str, error: InputError) -> str:
    """The `span:` or `node:` color for a name. If there is none, raises the network's `error`."""
    with suppress(InputError):
        return network.color_id(prefix + name)
    fault = error.faults[0]
    if fault.cause.startswith("there is no") and not fault.fix.endswith("?"):
        lower = [color.removeprefix(prefix) for color in network.colors if color.startswith(prefix)]
        if name in network.colors:
            raise InputError(Fault(fault.cause, "that is an SRLG, so use `fail`"))
        if suggestion := did_you_mean(name, lower):
            raise InputError(Fault(fault.cause, suggestion))
    raise error
