"""Finding the SRLGs that users add to formats that have none, and adding SRLGs to a record."""

from collections.abc import Mapping
from typing import Any

from mcpath.formats.fields.records import Record
from mcpath.formats.fields.synonyms import LINK, is_risk_key
from mcpath.formats.fields.values import is_blank
from mcpath.formats.fields.vocabulary import looks_like_risk_key, normalize_key

_STATE_KEYS = ("unverified", "inactive", "status", "underlay")
_FALSE = ("false", "no", "0")


def risk_fields(*mappings: Any) -> dict[str, Any]:
    """Collect the SRLG fields that a user added to a format that has none of its own.

    Repeated keys are numbered, so no value is lost. Keys that only resemble an SRLG key are
    collected too, so that the builder can report them.
    """
    fields: dict[str, Any] = {}
    for mapping in mappings:
        for key, value in mapping.items() if isinstance(mapping, dict) else ():
            if is_risk_key(key):
                fields[f"{key} 0{len(fields)}" if key in fields else key] = value
            elif looks_like_risk_key(key) or LINK.typo_of(key):
                fields[key] = value
    return fields


def added_fields(*mappings: Any) -> dict[str, Any]:
    """Like `risk_fields`, with the keys that say a link is unverified, inactive or layered.

    A key is also kept if risks are nested in its value, so that the builder can report it.
    """
    fields = risk_fields(*mappings)
    for mapping in mappings:
        for key, value in mapping.items() if isinstance(mapping, dict) else ():
            is_wanted = normalize_key(key) in _STATE_KEYS or _has_nested_risks(value)
            if is_wanted and not is_blank(value):
                fields.setdefault(key, value)
    return fields


def _has_nested_risks(value: Any) -> bool:
    if isinstance(value, dict):
        return any(map(looks_like_risk_key, value)) or _has_nested_risks(list(value.values()))
    return isinstance(value, list) and any(map(_has_nested_risks, value))


def add_risks(record: Record, risks: Mapping[str, Any]) -> None:
    """Add SRLG fields to a record. A key that the record already has is numbered."""
    fields = dict(record.fields)
    taken = {key.strip().casefold() for key in fields}
    for key, value in risks.items():
        free_key = key
        while free_key.strip().casefold() in taken:
            free_key = f"{key} 0{len(taken)}" if free_key == key else f"{free_key}0"
        taken.add(free_key.strip().casefold())
        fields[free_key] = value
    record.fields = fields


def copy_risks(origin: Record, record: Record) -> None:
    """Give a record the SRLGs of its group or port. If that is unverified, so is the record."""
    add_risks(record, _stated_risks(origin.fields))
    for reason in origin.unverified_reasons:
        record.mark_unverified(reason)
    if _says_unverified(origin.fields):
        record.mark_unverified("it belongs to a group or a port that is unverified")


def states_risks(record: Record) -> bool:
    """Whether a record has SRLGs, or says that they are not known."""
    has_risks = bool(_stated_risks(record.fields))
    return has_risks or bool(record.unverified_reasons) or _says_unverified(record.fields)


def _stated_risks(fields: Mapping[str, Any]) -> dict[str, Any]:
    """The fields that may hold SRLGs. Blank values and colors such as #ff0000 are left out."""
    return {
        key: value
        for key, value in added_fields(fields).items()
        if normalize_key(key) not in _STATE_KEYS and not is_blank(value)
        if not (normalize_key(key) in ("color", "colour") and str(value).startswith("#"))
    }


def _says_unverified(fields: Mapping[str, Any]) -> bool:
    values = (value for key, value in fields.items() if normalize_key(key) == "unverified")
    return any(not is_blank(value) and str(value).lower() not in _FALSE for value in values)
