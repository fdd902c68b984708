"""Deciding from a link's status whether it is in service."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

from mcpath.formats.fields import header_patterns
from mcpath.formats.fields.fault_log import FaultLog, quote_value
from mcpath.formats.fields.header_words import split_words
from mcpath.formats.fields.lazy_pattern import LazyPattern
from mcpath.formats.fields.vocabulary import normalize_key, without_unit
from mcpath.model.network import Link, Node
from mcpath.model.text import count_and_names, join_names

_STATUS_WORDS = frozenset(("status", "state", "stage", "phase", "lifecycle"))
_SUBJECT = "|".join(
    f"{header_patterns.SPAN_WORDS} {header_patterns.FIBRE_WORDS} {header_patterns.CIRCUIT_WORDS} "
    f"{header_patterns.DUCT_WORDS} line route network asset current op ops oper operational "
    "operating operation admin administrative build construction deployment install installation "
    "order delivery rfs lifecycle provisioning inventory".split()
)
# A key ends in digits if it is repeated, or if two opposite arcs have different values.
_STATUS_KEY = LazyPattern(rf"(({_SUBJECT})*(status|state)(code)?|lifecycle(stage|phase)?)\d*")
# With one of these words, a key has the status of some work or record, or an earlier status.
_OTHER_SUBJECTS = split_words(
    "survey audit inspection review test upgrade maintenance repair payment invoice billing data "
    "record documentation alarm protection srlg diversity previous old former next target"
)
_YES_OR_NO_KEY = LazyPattern(r"(is)?(inservice|active|live|lit|enabled|operational|built|rfs)\d*")
_NO = frozenset(("no", "n", "false", "0"))
_YES = frozenset(("yes", "y", "true", "1", "x"))

_IN_SERVICE = (
    "up|live|lit|active|activated|operational|operating|operative|in ?service|in (use|operation)"
    "|in production|production|enabled|unlocked|on ?line|connected|installed|(as )?built|existing"
    "|deployed|commissioned|provisioned|working|running|available|ready( for service)?|rfs|ok"
    "|normal|completed?|delivered|accepted|current|used|is|yes|y|true|1|in effect|is nr|tested"
    "|turned up|in betrieb|aktiv|en service|actif|activo|en servicio"
)
# These mean "not in service" under any key for a status, and as a key with the value "yes".
_CLEARLY_NOT_IN_SERVICE = (
    r"planned|proposed|future|(under|in) (construction|maintenance)|unbuilt|decom\w*|retired"
    r"|ceased|cancell?ed|abandoned|dismantled|out of (service|order|use)|not (yet )?built"
    r"|not in service"
)
# These mean "not in service" under any key for a status.
_EARLY_OR_DOWN = r"plan(ning)?|design|(on )?order(ed)?|construction|build|down|off ?line|inactive"
# The date is not compared with today, so that a file always gives the same answer.
_FORECAST = r"^(expected|forecast|scheduled|due|eta|(target )?(rfs|ready for service) .*\d)"
_NOT_IN_SERVICE = LazyPattern(
    rf"\b({_CLEARLY_NOT_IN_SERVICE}|{_EARLY_OR_DOWN}|proposal|projected|designed|draft|candidate"
    r"|approved|pending|awaiting|on hold|in progress|building|installing|provisioning"
    r"|commissioning|staged|staging|test(ing)?|(admin|lower ?layer)down|off|disabled|deactivated"
    r"|locked|shut ?down|shutting down|suspended|dormant|maint(enance)?|repair|fault[y]?|failed"
    r"|failure|broken|damaged|cut|outage|oos|unavailable|inoperative|deprovision\w*|retiring"
    r"|terminated|disconnected|removed|withdrawn|obsolete|end of life|unlit|not ?present"
    rf"|(not|non|no longer|to be|being) ?(yet )?({_IN_SERVICE})"
    r"|engineering|permitting|make ready|foc|disco(nnect)?"
    r"|geplant|im bau|au(ss|ß)er betrieb|stillgelegt|planifiée?|hors service|planificado"
    rf"|{_FORECAST})\b"
)
_NOT_IN_SERVICE_UNDER_ANY_KEY = LazyPattern(
    rf"\b({_CLEARLY_NOT_IN_SERVICE})\b|^(in )?({_EARLY_OR_DOWN})$"
)
_NOT_IN_SERVICE_KEY = LazyPattern(rf"(is )?({_CLEARLY_NOT_IN_SERVICE}|disabled)( \d+)?")
# A later year may be a forecast. The limit is fixed, so that a file always gives the same answer.
_PAST_DATE = r"(since )?((\d\d?|[a-z]{3}) ){0,2}(19\d\d|20[01]\d|202[0-5])( \d\d?){0,2}"
_IN_SERVICE_PHRASE = LazyPattern(rf"({_IN_SERVICE})( (and )?({_IN_SERVICE}))*( {_PAST_DATE})?")
_FINISHED_WORK = LazyPattern(
    r"^(construction|build|install(ation)?|test(ing)?|commissioning|repair|maintenance)"
    r" (completed?|done|finished)\b"
)
# Work that is to come does not take a link out of service: `active (planned upgrade)`.
_WORK = "(upgrade|maintenance|works?)"
_COMING_WORK = LazyPattern(
    rf" ((planned|scheduled|future) {_WORK}|{_WORK} (planned|scheduled|due|\d+))( q?\d+)*$"
)


def inactive_status(attributes: Mapping[str, Any]) -> str:
    """The status in these attributes that means "not in service", as typed, or "".

    >>> inactive_status({"Stage": "Planned"}), inactive_status({"Survey status": "Planned"})
    ('Planned', '')
    """
    for key, value in attributes.items():
        if _may_hold_status(key):
            for text in _texts(value):
                if status := _inactive_status(key, text):
                    return status
    return ""


def says_in_service(attributes: Mapping[str, Any]) -> bool:
    """Whether these attributes have a status that is known to mean "in service"."""
    statuses = _statuses(attributes)
    return any(_is_in_service(status) and not _is_plain_state(key) for key, status in statuses)


def with_status(link: Link) -> Link:
    """The link, marked as inactive if its attributes say so."""
    if link.inactive or not link.attributes:
        return link
    status = inactive_status(link.attributes)
    return replace(link, inactive=status) if status else link


def with_status_columns(
    columns: Mapping[str, str | None], links: Sequence[Link], chosen_attributes: Collection[str]
) -> dict[str, str | None]:
    """The field of each header of a table, with "status" for the columns that are read here."""

    def is_status(header: str) -> bool:
        if header in chosen_attributes:
            return False
        if _is_status_key(header) and not _is_plain_state(header):
            return True
        texts = {text for link in links for text in _texts(link.attributes.get(header))}
        return any(
            _inactive_status(header, text) or (not text.isdigit() and _is_in_service(text))
            for text in texts
        )

    unread = (header for header in columns if not columns[header] and _may_hold_status(header))
    return {**columns, **dict.fromkeys(filter(is_status, unread), "status")}


def warn_about_inactive_nodes(nodes: Sequence[Node], log: FaultLog) -> None:
    """Warn about nodes that are not in service, because only the status of links is used."""
    statuses = {node.id: inactive_status(node.attributes) for node in nodes if node.attributes}
    if inactive := [f"{node}: {status}" for node, status in statuses.items() if status]:
        log.warn(
            f"the status of {count_and_names(inactive, 'node', most=3)} means not in service, but "
            "only the status of links counts; give their links that status, or use --avoid-node"
        )


def warn_about_unknown_statuses(links: Sequence[Link], log: FaultLog) -> None:
    """Warn about each status that is not known to mean either in service or not in service."""
    statuses: dict[str, None] = {}
    affected: dict[str, None] = {}
    for link in links:
        for key, status in _statuses(link.attributes):
            if not (link.inactive or _is_in_service(status) or _is_plain_state(key)):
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


@lru_cache(maxsize=4096)
def _inactive_status(key: str, text: str) -> str:
    """What one value under a key that may hold a status says, or "" if it is in service."""
    if _NOT_IN_SERVICE_KEY.fullmatch(_words(key)):
        return _words(key).removeprefix("is ") if text.lower() in _YES else ""
    if _is_yes_or_no_key(key) and text.lower() in _NO:
        return "not in service"
    if _is_status_key(key) or _is_yes_or_no_key(key):
        words = _FINISHED_WORK.sub("complete", _words(text))
        is_inactive = _NOT_IN_SERVICE.search(words) and not _is_live_before_work(words)
        return text if is_inactive else ""
    # Under a key such as `Stage`, a word such as `approved` may be about something else.
    return text if _NOT_IN_SERVICE_UNDER_ANY_KEY.search(_words(text)) else ""


@lru_cache(maxsize=1024)
def _may_hold_status(key: str) -> bool:
    if _is_status_key(key) or _is_yes_or_no_key(key) or _NOT_IN_SERVICE_KEY.fullmatch(_words(key)):
        return True
    words = split_words(key)
    return not words.isdisjoint(_STATUS_WORDS) and words.isdisjoint(_OTHER_SUBJECTS)


def _is_plain_state(key: str) -> bool:
    """Whether a key is just `State`, which is often a part of the address."""
    return normalize_key(key) in ("state", "statecode")


@lru_cache(maxsize=1024)
def _is_status_key(key: str) -> bool:
    """Whether a key is surely for the link's own status, as `Span status (May)` is."""
    return _STATUS_KEY.fullmatch(normalize_key(without_unit(key))) is not None


@lru_cache(maxsize=1024)
def _is_yes_or_no_key(key: str) -> bool:
    return _YES_OR_NO_KEY.fullmatch(normalize_key(key)) is not None


@lru_cache(maxsize=1024)
def _is_in_service(status: str) -> bool:
    words = _FINISHED_WORK.sub("complete", _words(status))
    return _IN_SERVICE_PHRASE.fullmatch(words) is not None or _is_live_before_work(words)


def _is_live_before_work(words: str) -> bool:
    work = _COMING_WORK.search(words)
    return bool(work and _IN_SERVICE_PHRASE.fullmatch(words[: work.start()]))


def _words(status: str) -> str:
    """The words of a status such as `underConstruction` or `out-of-service`, in lower case."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", status)
    return " ".join(re.findall(r"[^\W_]+", spaced.lower()))
