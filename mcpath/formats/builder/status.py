"""Deciding from a link's status whether it is in service."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.vocabulary import normalize_key
from mcpath.model.network import Link
from mcpath.model.text import count_and_names, join_names

_SUBJECT = (
    "link|span|fibre|fiber|cable|circuit|route|service|asset|current|oper|operational|operating"
    "|operation|admin|administrative|build|construction|deployment|install|installation"
    "|lifecycle|provisioning|inventory"
)
# A key ends in digits if it is repeated, or if two opposite arcs have different values.
_STATUS_KEY = re.compile(rf"(({_SUBJECT})*(status|state)|lifecycle(stage|phase)?)\d*")
_YES_OR_NO_KEY = re.compile(r"(is)?(inservice|active|live|enabled|operational|built)\d*")
_NO = frozenset(("no", "n", "false", "0"))

_IN_SERVICE = (
    "up|live|lit|active|activated|operational|operating|operative|in ?service|in (use|operation)"
    "|in production|production|enabled|unlocked|on ?line|connected|installed|(as )?built|existing"
    "|deployed|commissioned|provisioned|working|running|available|ready( for service)?|rfs|ok"
    "|normal|completed?|delivered|accepted|current|used|is|yes|y|true|1|in betrieb|aktiv"
    "|en service|actif|activo|en servicio"
)
_NOT_IN_SERVICE = re.compile(
    r"\b(plan(ned|ning)?|propos(ed|al)|projected|future|design(ed)?|draft|candidate|approved"
    r"|(on )?order(ed)?|pending|awaiting|on hold|in progress|construction|build(ing)?|unbuilt"
    r"|installing|provisioning|commissioning|staged|staging|test(ing)?|(admin|lower ?layer)?down"
    r"|off ?line|off|inactive|disabled|deactivated|locked|shut ?down|shutting down|suspended"
    r"|dormant|maint(enance)?|repair|fault[y]?|failed|failure|broken|damaged|cut|outage"
    r"|out of (service|order|use)|oos|unavailable|inoperative|decom\w*|deprovision\w*|retired"
    r"|retiring|ceased|cancell?ed|terminated|disconnected|removed|abandoned|dismantled|withdrawn"
    r"|obsolete|end of life|unlit|not ?present"
    rf"|(not|non|no longer|to be|being) ?(yet )?({_IN_SERVICE})"
    r"|geplant|im bau|au(ss|ß)er betrieb|stillgelegt|planifiée?|hors service|planificado)\b"
)
_IN_SERVICE_PHRASE = re.compile(rf"({_IN_SERVICE})( ({_IN_SERVICE}))*")


def inactive_status(attributes: Mapping[str, Any]) -> str:
    """The status in these attributes that means "not in service", as typed, or ""."""
    for key, value in attributes.items():
        if _is_yes_or_no_key(key) and _NO.intersection(map(str.lower, _texts(value))):
            return "not in service"
    return next((status for _, status in _statuses(attributes) if _is_inactive(status)), "")


def with_status(link: Link) -> Link:
    """The link, marked as inactive if its attributes say so."""
    status = "" if link.inactive else inactive_status(link.attributes)
    return replace(link, inactive=status) if status else link


def with_status_columns(columns: Mapping[str, str | None]) -> dict[str, str | None]:
    """The field of each header of a table, with "status" for the columns that are read here."""
    status_headers = [header for header in columns if _is_status_key(header)]
    status_headers += filter(_is_yes_or_no_key, columns)
    return {**columns, **{header: columns[header] or "status" for header in status_headers}}


def warn_about_unknown_statuses(links: Sequence[Link], log: FaultLog) -> None:
    """Warn about each status that is not known to mean either in service or not in service."""
    statuses: dict[str, None] = {}
    affected: dict[str, None] = {}
    for link in links:
        for key, status in _statuses(link.attributes):
            # A plain `State` is often a part of the address.
            if not (link.inactive or _is_in_service(status) or normalize_key(key) == "state"):
                statuses[quote_value(status)] = affected[link.id] = None
    if statuses:
        log.warn(
            f"the status {join_names(list(statuses), 'or', most=5)} of "
            f"{count_and_names(list(affected), 'link', most=3)} is not recognized, and is taken "
            "to mean in service; if it does not, write a status such as 'planned' or 'down'"
        )


def _statuses(attributes: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    for key, value in attributes.items():
        if _is_status_key(key):
            yield from ((key, text) for text in _texts(value))


def _texts(value: Any) -> list[str]:
    """The texts in a value. Those of two opposite arcs are joined by a semicolon."""
    if isinstance(value, Mapping):  # NetBox writes {"value": "planned", "label": "Planned"}
        return _texts(list(value.values()))
    if isinstance(value, list | tuple):
        return [text for item in value for text in _texts(item)]
    parts = [] if value is None else str(value).split(";")
    return [" ".join(part.split()) for part in parts if part.strip()]


@lru_cache(maxsize=1024)
def _is_status_key(key: str) -> bool:
    return _STATUS_KEY.fullmatch(normalize_key(key)) is not None


@lru_cache(maxsize=1024)
def _is_yes_or_no_key(key: str) -> bool:
    return _YES_OR_NO_KEY.fullmatch(normalize_key(key)) is not None


@lru_cache(maxsize=1024)
def _is_inactive(status: str) -> bool:
    return _NOT_IN_SERVICE.search(_words(status)) is not None


@lru_cache(maxsize=1024)
def _is_in_service(status: str) -> bool:
    return _IN_SERVICE_PHRASE.fullmatch(_words(status)) is not None


def _words(status: str) -> str:
    """The words of a status such as `underConstruction` or `out-of-service`, in lower case."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", status)
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))
