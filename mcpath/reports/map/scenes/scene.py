"""What a map page shows. Every kind of result is turned into a scene before it is drawn."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from mcpath.model.errors import Note
from mcpath.model.network import Network
from mcpath.model.route import Route
from mcpath.reports.output.features import MapFeature
from mcpath.reports.output.report import Tone
from mcpath.reports.sections.verdict import tone, verdict


@dataclass(frozen=True, slots=True)
class RouteView:
    """A route to show for an entry.

    Attributes:
        label: The text of its button, if the entry has several routes.
        route: The route.
        verdict: What the route is exposed to, in a sentence.
        tone: How the verdict is colored.
        notes: Further sentences, which are shown below the paths.
    """

    label: str
    route: Route
    verdict: str
    tone: Tone
    notes: Sequence[str] = ()

    @classmethod
    def of(cls, label: str, route: Route, network: Network) -> "RouteView":
        """A route with its usual verdict."""
        return cls(label, route, verdict(route, network), tone(route))


@dataclass(frozen=True, slots=True)
class SceneEntry:
    """One item in the list of the page, such as a connection. The map shows the selected one.

    Attributes:
        name: Its name. If it is empty, the entry is named after the ends of its first route.
        sentence: What there is to say about it, which is shown when it is selected.
        routes: The routes that the reader can switch between.
        features: The lines and points to draw. The view is fitted to them.
        links: The ids of the links to highlight as new.
        summary: A few words for the list. By default, the list shows `sentence`.
        tone: How the sentence and the summary are colored.
        attributes: Facts to list under the name. The reader can search their values.
    """

    name: str
    sentence: str = ""
    routes: Sequence[RouteView] = ()
    features: Sequence[MapFeature] = ()
    links: Sequence[str] = ()
    summary: str = ""
    tone: Tone = "plain"
    attributes: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Scene:
    """A page: a heading, a list of entries, and a drawing.

    Attributes:
        title: The heading. By default, it is the name of the network.
        summary: The outcome in a sentence or two, under the heading.
        entries: The list. The first entry is selected when the page opens.
        network: The network to draw, which the routes and links of the entries belong to.
        features: The lines and points that are drawn whichever entry is selected.
        noun: What an entry is called, as in "3 connections".
        notes: Notes about the input. The page shows those that are warnings.
        failed_links: The ids of the links to cross out.
        failed_nodes: The ids of the nodes to cross out.
        candidate_links: The ids of the links that do not exist yet, which are drawn dashed.
    """

    title: str = ""
    summary: str = ""
    entries: Sequence[SceneEntry] = ()
    network: Network | None = None
    features: Sequence[MapFeature] = ()
    noun: str = "connection"
    notes: Sequence[Note] = ()
    failed_links: Sequence[str] = ()
    failed_nodes: Sequence[str] = ()
    candidate_links: Sequence[str] = ()
