"""Comparing an audit with an earlier one."""

import os
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from mcpath.formats.routes.connection import Connection
from mcpath.model.errors import Fault, InputError, Note, Place
from mcpath.model.network import LINK_COLOR_PREFIX, NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX, Network
from mcpath.model.text import count_and_names, count_noun, join_names, noun_and_names
from mcpath.model.validation import flag_name
from mcpath.planning.audit.results import Audit, Change, Finding, group_lacks_path
from mcpath.planning.audit.saved_audit import SavedFinding, read_saved_audit, saved_findings

BaselineArgument = str | os.PathLike[str] | Audit | Mapping[str, Any]

_MAX_NAMES = 5
_MAX_GONE = 20
# The options that change which risks a path has.
_RISK_OPTIONS = ("link_risk", "node_risk", "color_by", "also_color_by", "require_srlgs")


@dataclass(frozen=True, slots=True)
class _Exposure:
    """What a baseline compares. Links and nodes are written as their `link:` and `node:` risks."""

    paths: int  # a backup that repeats the working path does not count
    shared: frozenset[str]  # for a single path, everything on it
    unverified: frozenset[str]
    inactive: frozenset[str]
    is_compared: bool  # whether it has a backup, or other paths to be diverse from
    partners: frozenset[str]  # the other connections of its diverse group
    existing: int  # the number of existing paths that it is diverse from
    uses: Counter[str]  # how many of its own paths have each shared risk


class Baseline:
    """An earlier audit, with its links and nodes under the ids that they have now."""

    def __init__(self, network: Network, earlier: BaselineArgument) -> None:
        if isinstance(earlier, str | os.PathLike):
            results = read_saved_audit(earlier)
        else:
            document = earlier.to_dict() if isinstance(earlier, Audit) else earlier
            results = saved_findings(document, Place())
        self._results: dict[str, SavedFinding] = {}
        for result in results:
            self._results.setdefault(result["id"], result)  # a repeated id is an invalid row
        has_srlgs = any(color.is_srlg for color in network.colors.values())
        self._lost_srlgs = not has_srlgs and any(map(_had_srlgs, self._results.values()))
        self._link_id = _id_finder(lambda name: network.link(name).id)
        self._node_id = _id_finder(lambda name: network.node(name).id)
        with_srlgs = (link for saved in self._results.values() for link in _links_with_srlgs(saved))
        self._had_srlgs = frozenset(map(self._link_id, with_srlgs))

    def check_ids(self, connections: Sequence[Connection]) -> None:
        """Raise InputError if a connection has no id. Its position may change between audits."""
        unnamed = [connection for connection in connections if not connection.has_id]
        if not unnamed:
            return
        if len(unnamed) == len(connections):
            problem = "the routes have no ids"
            fix = "add a column 'id', or name the column with `column='id=HEADER'`"
        else:
            places = [f"line {row.line}" if row.line else f"number {row.id}" for row in unnamed]
            problem = f"there is no id for {count_and_names(places, 'route')}"
            fix = "give each route an id"
        raise InputError(Fault(f"`baseline` matches routes by id, but {problem}", fix))

    def with_change(self, finding: Finding) -> Finding:
        """The finding, with how it differs from the baseline."""
        change, reason = self._change(finding)
        return replace(finding, change=change, change_reason=reason)

    def gone(self, findings: Iterable[Finding]) -> list[str]:
        """The ids that only the baseline has."""
        ids = {finding.id for finding in findings}
        return [name for name in self._results if name not in ids]

    def notes(self, findings: Sequence[Finding]) -> Iterator[Note]:
        """Name the connections that are gone, and changes that the baseline itself may cause."""
        if gone := self.gone(findings):
            names = count_and_names(gone, "connection", most=_MAX_GONE)
            yield Note(f"{names} of the baseline {'is' if len(gone) == 1 else 'are'} gone")
        if self._lost_srlgs:
            text = "the network of the baseline had SRLGs, but this one has none; are they missing?"
            yield Note(text, warning=True)
        elif emptied := sorted(set[str]().union(*map(self._emptied_links, findings))):
            links = count_and_names(emptied, "link", most=_MAX_NAMES)
            text = f"the baseline had SRLGs for {links}, but now there are none; are they missing?"
            yield Note(text, warning=True)
        compared = [
            (self._results[finding.id], finding.route)
            for finding in findings
            if finding.change in ("worse", "better")
        ]
        if any(
            "inactive_links" not in saved and (route.unverified_links or route.inactive_links)
            for saved, route in compared
        ):
            yield Note(
                "the baseline is from a release that did not record unverified and inactive "
                "links, so they count as new; save a new baseline to accept them"
            )
        differing = {
            flag_name(name)
            for saved, route in compared
            for name in _RISK_OPTIONS
            if isinstance(saved.get("options"), Mapping)
            and _plain(saved["options"].get(name)) != _plain(route.options.get(name))
        }
        if differing:
            flags = join_names(sorted(differing))
            text = f"the baseline was made with a different {flags}, which may cause changes"
            yield Note(text, warning=True)

    def _change(self, finding: Finding) -> tuple[Change, str | None]:
        saved = self._results.get(finding.id)
        if saved is None:
            return "new", None
        if saved["verdict"] == "invalid":
            # Nobody has seen a verdict on this connection, so nobody has accepted one.
            if finding.verdict == "invalid":
                return "same", None
            return "new", "it was invalid in the baseline"
        if finding.verdict == "invalid":
            return "worse", "it is now invalid"
        if group_lacks_path(finding) and saved["verdict"] != "unprotected":
            return "worse", "its diverse group lacks a path"
        before, now = self._exposure(saved), self._exposure(finding.to_dict())
        if losses := list(_losses(before, now)):
            return "worse", "; ".join(losses)
        if self._lost_srlgs:
            if saved.get("fully_diverse"):
                return "worse", "the network has no SRLGs any more to check it against"
        elif emptied := self._emptied_links(finding):
            # What it no longer shares may only be missing from the records.
            return "same", f"there is no longer an SRLG on record for {_links(emptied)}"
        elif gains := list(_gains(before, now, finding.route.uncolored_links)):
            return "better", "; ".join(gains)
        return "same", None

    def _emptied_links(self, finding: Finding) -> frozenset[str]:
        """The links that had SRLGs and now have none, without being unverified."""
        route = finding.route
        return self._had_srlgs.intersection(route.uncolored_links) - {*route.unverified_links}

    def _exposure(self, result: SavedFinding) -> _Exposure:
        paths = list({tuple(path["links"]): path for path in result["paths"]}.values())
        count = len(paths)
        colors = [*result["shared_colors"], *result.get("shared_ignored_colors", ())]
        links, nodes = result["shared_links"], result["shared_nodes"]
        partners, existing = result.get("diverse_with", ()), result.get("existing_paths", ())
        is_compared = count > 1 or bool(count and (partners or existing))
        if count == 1 and not is_compared:
            colors, links, nodes = paths[0]["colors"], paths[0]["links"], paths[0]["nodes"][1:-1]
        shared = self._as_risks(colors, links, nodes)
        on_paths = (self._as_risks(path["colors"], path["links"], path["nodes"]) for path in paths)
        uses = Counter(risk for risks in on_paths for risk in risks & shared)
        # Release 1 recorded only the links without coordinates.
        unverified = result.get("unverified_links", result.get("unplaced_links", ()))
        return _Exposure(
            count,
            frozenset(shared),
            frozenset(map(self._link_id, unverified)),
            frozenset(map(self._link_id, result.get("inactive_links", ()))),
            is_compared,
            frozenset(partners),
            len(existing),
            uses,
        )

    def _as_risks(
        self, colors: Iterable[str], links: Iterable[str], nodes: Iterable[str]
    ) -> set[str]:
        return {
            *map(self._color_id, colors),
            *(LINK_COLOR_PREFIX + self._link_id(link) for link in links),
            *(NODE_COLOR_PREFIX + self._node_id(node) for node in nodes),
        }

    def _color_id(self, color: str) -> str:
        if color.startswith(LINK_COLOR_PREFIX):
            return LINK_COLOR_PREFIX + self._link_id(color.removeprefix(LINK_COLOR_PREFIX))
        return color


def _had_srlgs(saved: SavedFinding) -> bool:
    """Whether a result shows that its network had SRLGs."""
    not_srlgs = LINK_COLOR_PREFIX, NODE_COLOR_PREFIX, SPAN_COLOR_PREFIX
    colors = (color for path in saved["paths"] for color in path["colors"])
    options = saved.get("options")
    if isinstance(options, Mapping) and options.get("also_color_by"):
        return bool(saved.get("fully_diverse"))  # its colors may come from attributes
    return bool(saved.get("fully_diverse")) or any(
        not name.startswith(not_srlgs) for name in colors
    )


def _links_with_srlgs(saved: SavedFinding) -> set[str]:
    """The links of a result that are known to have had an SRLG."""
    links = {link for path in saved["paths"] for link in path["links"]}
    if "uncolored_links" in saved:
        return links.difference(saved["uncolored_links"])
    # Release 1 has no such list, but it gave each of those links a risk of its own.
    options = saved.get("options")
    if not isinstance(options, Mapping) or options.get("link_risk") == "none":
        return set()
    colors = {color for path in saved["paths"] for color in path["colors"]}
    return {link for link in links if LINK_COLOR_PREFIX + link not in colors}


def _id_finder(find: Callable[[str], str]) -> Callable[[str], str]:
    """A function that gives the id for a name, or the name itself if it is no longer known."""

    @cache
    def current_id(name: str) -> str:
        try:
            return find(name)
        except InputError:
            return name

    return current_id


def _plain(option: Any) -> Any:
    """An option's value in a form that is the same before and after it is saved as JSON."""
    return (list(option) if isinstance(option, tuple) else option) or None


def _losses(before: _Exposure, now: _Exposure) -> Iterator[str]:
    if now.paths < before.paths:
        yield {0: "it has no path any more", 1: "it lost its backup"}.get(
            now.paths, "it lost a backup"
        )
    elif now.is_compared and before.paths and (added := now.shared - before.shared):
        yield f"it now shares {_risks(added)}"
    elif now.paths == before.paths and (spread := (now.uses - before.uses).keys() & before.uses):
        yield f"more of its paths now share {_risks(spread)}"
    if gone := before.partners - now.partners:
        yield f"it is no longer in a diverse group with {join_names(sorted(gone), most=_MAX_NAMES)}"
    if now.existing < before.existing:
        yield "it is now compared with fewer existing paths"
    if added := now.unverified - before.unverified:
        yield f"it now uses the unverified {_links(added)}"
    if added := now.inactive - before.inactive:
        yield f"it now uses the inactive {_links(added)}"


def _gains(before: _Exposure, now: _Exposure, without_srlgs: Iterable[str]) -> Iterator[str]:
    if now.paths > before.paths:
        yield f"it now has {count_noun(now.paths, 'path')}"
    elif now.is_compared and (removed := before.shared - now.shared):
        yield f"it no longer shares {_risks(removed)}"
    # Deleting a "TBC" does not tell what the risks are.
    verified = before.unverified.difference(now.unverified, without_srlgs)
    if removed := verified | (before.inactive - now.inactive):
        yield f"there is no longer a doubt about {_links(removed)}"


def _risks(colors: Iterable[str]) -> str:
    return join_names(sorted(colors), most=_MAX_NAMES)


def _links(ids: frozenset[str]) -> str:
    return noun_and_names("link", sorted(ids))
