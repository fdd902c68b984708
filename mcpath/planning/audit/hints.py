"""What it would take to remove a shared node or a doubtful link. For tables and workbooks."""

import time
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from mcpath.formats.routes.connection import Connection
from mcpath.model.diversity import doubtful_links, is_compared
from mcpath.model.errors import InputError
from mcpath.model.request import fixed_legs
from mcpath.model.validation import flag_name
from mcpath.planning.audit.auditor import Auditor
from mcpath.planning.audit.results import Finding
from mcpath.planning.diverse_groups import grouped

_MAX_SECONDS = 10  # for all hints together, if the time limit is not lower
_SHARE_FOR_ONE_SEARCH = 0.1  # one hint takes a few searches


@dataclass(frozen=True, slots=True)
class Hint:
    """The flags that find a remedy for a connection, and the finding that they give."""

    flags: str
    finding: Finding


def find_hints(auditor: Auditor, findings: Iterable[Finding]) -> dict[str, Hint]:
    """By id, a hint for each pair without a remedy that shares a node or has a doubtful link.

    All hints together take less than one time limit. Connections that are not reached get none.
    """
    seconds = min(auditor.options.time_limit, _MAX_SECONDS)
    last_start = time.monotonic() + seconds / 2
    options = replace(auditor.options, time_limit=seconds * _SHARE_FOR_ONE_SEARCH)

    @cache
    def stricter_auditor(switches: tuple[str, ...]) -> Auditor | None:
        turned_on: dict[str, Any] = dict.fromkeys(switches, True)
        try:
            return Auditor(auditor.network, replace(options, **turned_on))
        except InputError:  # such as a heuristic with --diverse
            return None

    hints = {}
    for group in grouped(findings, lambda finding: finding.diverse_group or ""):
        if time.monotonic() > last_start:
            break
        missing = (name for finding in group.rows for name in _missing_switches(auditor, finding))
        switches = tuple(dict.fromkeys(missing))
        if switches and (stricter := stricter_auditor(switches)):
            others = stricter.audit([_as_connection(finding) for finding in group.rows])
            if any(map(_removes_a_weakness, others)):
                flags = " ".join(map(flag_name, switches))
                hints.update({other.id: Hint(flags, other) for other in others})
    return hints


def _missing_switches(auditor: Auditor, finding: Finding) -> tuple[str, ...]:
    """The options that are not set, and that address a weakness of this pair."""
    route, options = finding.route, auditor.router.options
    if finding.better or finding.missing_paths or not is_compared(route):
        return ()
    weaknesses = {
        "diverse": [] if options.node_risk else route.shared_nodes,
        "avoid_unverified": route.unverified_links,
        "avoid_inactive": route.inactive_links,
    }
    return tuple(name for name, ids in weaknesses.items() if ids and not getattr(options, name))


def _as_connection(finding: Finding) -> Connection:
    route = finding.route
    legs, existing = fixed_legs(route.paths), fixed_legs(route.existing_paths)
    ends = route.source, route.target
    return Connection(finding.id, *ends, finding.bandwidth, list(legs), existing=existing)


def _removes_a_weakness(finding: Finding) -> bool:
    """Whether the finding's remedy shares fewer nodes, or has fewer doubtful links."""
    now, remedy = finding.route, finding.remedy
    if remedy is None:
        return False
    if len(remedy.shared_nodes) < len(now.shared_nodes):
        return True
    return len(doubtful_links(remedy)) < len(doubtful_links(now))
