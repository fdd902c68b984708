"""Finding SRLGs at any depth of a YANG object, because vendors add their own keys for them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from mcpath.formats.syntax.json_values import text_at, values_at

# In OpenROADM, `srg-number` and `srg-attributes` describe an add/drop group, which is not a risk.
_SRLG_KEY = re.compile(r"srlg|risk|^srgs?(-ids?)?$")
_NAME_KEY = re.compile(r"(value|id|name|number|group|list)s?$")
# Keys that probably name a risk, but not in a way that can be compared with SRLGs.
_POSSIBLE_RISK_KEY = re.compile(r"\b(duct|conduit|trench)(e?s)?(-?(id|name|ref|list)s?)?$|\bfate\b")
# What a path must avoid or should prefer is a request, not a risk of the link.
_REQUEST_KEY = re.compile(r"nsrlg|non-shared|exclu[ds]|avoid|^path-constraints$|^optimizations$")
_SRLG_DETAIL_KEY = re.compile(r".*-(type|length|cost|status)")
_DETAIL_KEY = re.compile(
    r"(.*-)?(type|length|cost|status|state|date|time|description|usage|index|sequence|count"
    r"|probability|weight|priority)"
)
_SETTING_KEY = re.compile(r"enable|support|collect|record|disjoint|divers|advertis")
_ENCODED_KEY = re.compile(r"range|bitmap|mask|encoded|base64|hex")
_OWN_NAME_KEY = re.compile(r"((srlg|risk|group)-)?(value|id|name|number)")
_NUMBERS = re.compile(r"\d+([ ,;]+\d+)+")
_RANGE_OR_LIST = re.compile(r"^\d+ *(-|\.\.) *\d+$|[,;|]")
_NEVER_SRLGS_KEY = re.compile(r"te-nsrlgs|underlay|path-constraints|.*-(type|length|cost|status)")


@dataclass
class RiskKeys:
    """The SRLGs in some YANG objects, and the keys that may hold more but could not be read."""

    srlgs: list[str] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)

    def search(self, value: Any) -> None:
        """Read every risk key in `value`."""
        if isinstance(value, list):
            for item in value:
                self.search(item)
        elif isinstance(value, dict):
            for key, item in _entries(value):
                word = _word(key)
                if _is_srlg_key(word):
                    self._read_names(key, item)
                elif _POSSIBLE_RISK_KEY.search(word) and _has_content(item):
                    self.unread.append(key)
                else:
                    self.search(item)

    def _read_names(self, key: str, value: Any) -> None:
        """Read a value that is somewhere under the SRLG key `key`."""
        if isinstance(value, list):
            if None in value:
                self.unread.append(key)
            for item in value:
                self._read_names(key, item)
        elif isinstance(value, dict):
            self._read_object(key, value)
        elif isinstance(value, str):
            self._read_text(key, value)
        elif value and not _SETTING_KEY.search(_word(key)):
            self.unread.append(key)

    def _read_text(self, key: str, text: str) -> None:
        is_number_list = _NUMBERS.fullmatch(text)
        if is_number_list:
            self.srlgs += re.findall(r"\d+", text)
        elif text.strip():
            self.srlgs.append(text)
        if _ENCODED_KEY.search(_word(key)) or (_RANGE_OR_LIST.search(text) and not is_number_list):
            self.unread.append(key)

    def _read_object(self, key: str, value: dict[str, Any]) -> None:
        """Read one SRLG with its details, or a container of SRLGs."""
        entries = [(inner, item) for inner, item in _entries(value) if _has_content(item)]
        name_keys = {inner for inner, _ in entries if _holds_names(_word(inner))}
        count_before = len(self.srlgs)
        for inner, item in entries:
            word = _word(inner)
            if inner in name_keys:
                self._read_names(inner if _is_srlg_key(word) else key, item)
            elif _DETAIL_KEY.fullmatch(word):
                self.search(item)
            elif not name_keys and all(isinstance(part, dict) for part in values_at(item)):
                self._read_names(key, item)
            else:
                self.search(item)
                self.unread.append(key)
        if entries and not name_keys and len(self.srlgs) == count_before:
            self.unread.append(key)


def possible_members(value: Any, key: str = "") -> Iterator[tuple[str, str]]:
    """Yield each text under a risk key that may be the id of a member, with that key."""
    if isinstance(value, list):
        for item in value:
            yield from possible_members(item, key)
    elif isinstance(value, dict):
        for inner, item in _entries(value):
            word = _word(inner)
            if not key:
                is_risk = _is_srlg_key(word) or _POSSIBLE_RISK_KEY.search(word)
                yield from possible_members(item, inner if is_risk else "")
            elif not (_OWN_NAME_KEY.fullmatch(word) or _DETAIL_KEY.fullmatch(word)):
                yield inner, key
                yield from possible_members(item, key)
            elif isinstance(item, dict | list):
                yield from possible_members(item, key)
    elif key and isinstance(value, str):
        for text in (value, *re.split(r"[\s,;]+", value)):
            yield text.strip(), key


def has_plain_srlgs(value: Any, in_srlg_key: bool = False) -> bool:
    """Whether an SRLG key has a value, directly or under keys such as `value` and `id`.

    This decides which network of a file is routed on. It is separate from `RiskKeys`, so that
    reading more kinds of keys never changes that choice.
    """
    if isinstance(value, list):
        return any(has_plain_srlgs(item, in_srlg_key) for item in value)
    if not isinstance(value, dict):
        return in_srlg_key and isinstance(value, str) and value != ""
    for key, item in value.items():
        name = key.rpartition(":")[2].lower()
        inside = "srlg" in name or "risk" in name or (in_srlg_key and _NAME_KEY.search(name))
        if not _NEVER_SRLGS_KEY.fullmatch(name) and has_plain_srlgs(item, bool(inside)):
            return True
    return False


def _entries(value: dict[str, Any]) -> list[tuple[str, Any]]:
    """The keys and values of an object, without those that are requests."""
    if "exclude" in str(value.get("usage")):
        return []
    entries = [(key, item) for key, item in value.items() if not _is_request(key)]
    if "value" in value:
        # A list of properties gives the key as a value: {"name": "srlg", "value": "7"}.
        for label in ("key", "name", "value-name"):
            key = text_at(value, label)
            if re.fullmatch(r"(srlg|shared-risk(-link)?-group)s?(-ids?)?", _word(key)):
                return [(key, value["value"])]
    return entries


@lru_cache(maxsize=1024)
def _word(key: str) -> str:
    """A key without its module, in lower case and with hyphens: `v:ductId` is `duct-id`."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|[_ ]", "-", key.rpartition(":")[2]).lower()


@lru_cache(maxsize=1024)
def _is_srlg_key(word: str) -> bool:
    return bool(_SRLG_KEY.search(word)) and not _SRLG_DETAIL_KEY.fullmatch(word)


@lru_cache(maxsize=1024)
def _is_request(key: str) -> bool:
    return bool(_REQUEST_KEY.search(_word(key)))


def _holds_names(word: str) -> bool:
    return _is_srlg_key(word) or bool(_NAME_KEY.search(word))


def _has_content(value: Any) -> bool:
    return value not in (None, "", [], {}, False)
