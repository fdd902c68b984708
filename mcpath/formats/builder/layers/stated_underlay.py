"""What a record says about its underlay, before any path in it is read."""

import re
from collections.abc import Hashable, Sequence

from mcpath.formats.builder.layers.layer import Layer
from mcpath.formats.fields.entry import Entry


def has_underlay(entry: Entry) -> bool:
    """Whether the entry of a link or a node says anything about a lower layer."""
    record = entry.record
    return bool(record.lower_links or record.lower_nodes) or entry.has_value("underlay")


def underlay_key(entry: Entry, lower: Sequence[Layer]) -> Hashable:
    """A value that is equal for two opposite arcs that ride the same links, or None."""
    if not has_underlay(entry):
        return None
    names = set(re.findall(r"[^\W_]+", str(entry.raw("underlay") or "").casefold()))
    for name in entry.record.lower_links:
        names.add(next(filter(None, (layer.link_id(name) for layer in lower)), name))
    return frozenset(names)
