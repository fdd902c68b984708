"""The routes in JSON: a batch, a list of routes, one route, or any of these one after another."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any, TypeVar

from mcpath.formats.fields.fault_log import quote_value
from mcpath.formats.files import Source
from mcpath.model.errors import Fault, InputError, Place
from mcpath.model.route import JSON_SCHEMA

Read = TypeVar("Read")

_OPENING = re.compile(r"\s*(\{|\[\s*([{\]]|$))")
_SPACE = re.compile(r"\s*")
_WANTED = (
    "give the output of `mcpath batch --json`, or a table with the columns id, working and backup"
)


def is_json(source: Source) -> bool:
    if source.is_zip:
        return False
    return bool(_OPENING.match(next(line for line in source.lines() if line.strip())))


def json_routes(source: Source, read: Callable[[Mapping[str, Any]], Read]) -> Iterator[Read]:
    """What `read` makes of each route. It is called during parsing, so no large tree is held."""
    place = source.place()

    def condensed(fields: dict[str, Any]) -> Any:
        check_schema(fields, place)
        # JSON has no tuples, so one marks what has been read.
        return (read(fields),) if "paths" in fields or "working" in fields else fields

    for value in _values(source, json.JSONDecoder(object_hook=condensed)):
        items = value.get("results", value) if isinstance(value, dict) else value
        for item in items if isinstance(items, list) else [items]:
            if not isinstance(item, tuple):
                raise source.error(
                    f"{quote_value(item)} is not a route because it has no 'paths'", _WANTED
                )
            yield item[0]


def check_schema(fields: Mapping[str, Any], place: Place) -> None:
    """Refuse a layout that this release does not know, rather than misread it."""
    schema = fields.get("schema", JSON_SCHEMA)
    if schema != JSON_SCHEMA:
        cause = f"the routes have schema {quote_value(schema)}, but this mcpath reads {JSON_SCHEMA}"
        is_newer = isinstance(schema, int | float) and schema > JSON_SCHEMA
        fix = "they come from a newer mcpath, so upgrade it" if is_newer else _WANTED
        raise InputError(Fault(cause, fix, place))


def _values(source: Source, decoder: json.JSONDecoder) -> Iterator[Any]:
    text, position = source.text, 0
    while (space := _SPACE.match(text, position)) and space.end() < len(text):
        try:
            value, position = decoder.raw_decode(text, space.end())
        except json.JSONDecodeError as error:
            cause = f"{error.msg.removesuffix(' at').lower()} at column {error.colno}"
            fix = "check that the file is complete"
            raise source.error(f"not valid JSON: {cause}", fix, error.lineno) from None
        except (RecursionError, ValueError):
            raise source.error(
                "the JSON is nested too deeply, or has a number that is too long"
            ) from None
        yield value
