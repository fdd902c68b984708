"""The steps from the records of a file to a Network."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from mcpath.formats.builder.layer_builder import LayerBuilder
from mcpath.formats.builder.layers.layer import Layer
from mcpath.formats.builder.options import BuildOptions
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.records import Record, Topology
from mcpath.model.errors import Note
from mcpath.model.network import Link, Network
from mcpath.model.text import join_names

CORRIDOR_ADVICE = "to find all lines that run together, use mcpath derive --corridor METRES"
# These attributes are different on every link, so they are useless for `color_by`.
_NAMING_KEYS = ("name", "key", "description")


def build(
    topology: Topology,
    options: BuildOptions | None = None,
    *,
    memberships: Iterable[Record] = (),
    underlay: Topology | None = None,
) -> Network:
    """Build the network that `topology` describes, or raise an InputError with all its faults.

    `memberships` are the rows of a separate table that adds more SRLGs, and `underlay` is a
    separate file with the layer below.
    """
    options = options or BuildOptions()
    log = FaultLog()
    lower = _lower_layers(topology, underlay, options, log)
    builder = LayerBuilder(topology, options, lower, log)
    layer = builder.build(memberships)
    builder.check_top_layer(layer)
    log.check()

    network = layer.network
    links = list(network.links.values())
    if not links:
        log.warn("the network has no links")
    elif not network.colors:
        log.note(_no_srlgs_note(links))
    is_drawn = topology.is_drawn or (underlay is not None and underlay.is_drawn)
    # Stated SRLGs do not settle this, because two carriers have different names for one trench.
    has_corridors = any(color.geometry for color in network.colors.values())
    has_advice = any(CORRIDOR_ADVICE in note.text for note in log.notes)
    if is_drawn and links and not (has_corridors or has_advice):
        log.note(
            "lines that run side by side count as separate; to give them SRLGs, "
            "use mcpath derive --corridor METRES"
        )
    return replace(network, notes=tuple(log.notes))


def build_new_links(
    topology: Topology, options: BuildOptions, network: Network, underlay: Topology | None
) -> Network:
    """Build links that could be added to a network, without the checks for a whole network.

    If they have no layer below them, they may ride the links of `network`. Their own status is
    ignored, because none of them is in service yet.
    """
    log = FaultLog()
    lower = _lower_layers(topology, underlay, options, log)
    lower = lower or [Layer(network, file="the network", is_optional=True)]
    layer = LayerBuilder(topology, replace(options, ignore_status=True), lower, log).build()
    log.check()
    return replace(layer.network, notes=tuple(log.notes))


def _lower_layers(
    topology: Topology, underlay: Topology | None, options: BuildOptions, log: FaultLog
) -> list[Layer]:
    """The layers below a topology: those in its own file, and then those of `underlay`."""
    lower = _build_layers(topology.lower, options, "", log)
    if underlay:
        # The user's `directed` describes the upper file. Here it could turn one fibre into two.
        file = underlay.document.place.file
        given, *deeper = _build_layers(underlay, replace(options, directed=None), file, log)
        if not given.network.links:
            log.warn(f"{file} has no links")
        lower += [replace(given, file=file), *deeper]
    return lower


def _build_layers(
    top: Topology | None, options: BuildOptions, file: str, log: FaultLog
) -> list[Layer]:
    """A lower layer and those below it, the nearest first.

    `file` is its name if it is a separate file. Of other layers only the warnings are kept,
    because their notes mostly repeat those of the top layer.
    """
    topologies = []
    below = top
    while below:
        topologies.append(below)
        below = below.lower
    layers: list[Layer] = []
    for topology in reversed(topologies):
        layer_log = FaultLog()
        layers.insert(0, LayerBuilder(topology, options, tuple(layers), layer_log).build())
        layer_log.check()
        notes = (note for note in layer_log.notes if note.warning or (file and topology is top))
        log.add_notes(with_place(note, file or "the lower layer") for note in notes)
    return layers


def with_place(note: Note, place: str) -> Note:
    """The note, with the name of the file or layer that it is about, unless it has that already."""
    is_named = re.search(rf"(?<!\S){re.escape(place)}(?![^\s,:;])", note.text)
    return note if is_named else replace(note, text=f"in {place}, {note.text}")


def _no_srlgs_note(links: Sequence[Link]) -> str:
    usable = dict.fromkeys(
        repr(key)
        for link in links
        for key, value in link.attributes.items()
        if not isinstance(value, dict | float) and key.casefold() not in _NAMING_KEYS
    )
    hint = f"; --color-by could use {join_names(list(usable), 'or', most=8)}" if usable else ""
    return f"the network has no SRLGs, so no risk shared between links is known{hint}"
