"""The price of each candidate link."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from mcpath.formats.fields.fault_log import BadValueError, FaultLog, quote_value
from mcpath.formats.fields.numbers import AMOUNT, split_currency
from mcpath.model.errors import Fault, Place
from mcpath.model.link_attributes import is_price_key, link_values
from mcpath.model.names import as_name_tuple
from mcpath.model.network import Network
from mcpath.model.text import count_and_names, join_names

_MAX_PRICE = 1e15


def split_price_column(
    column: Iterable[str] | Mapping[str, str] | None,
) -> tuple[str | None, list[str]]:
    """Separate the choice `price=HEADER` from the choices that the table readers know."""
    if isinstance(column, Mapping):
        column = [
            f"{field}={header}" for field in column for header in as_name_tuple(column[field])
        ]
    header, others = None, []
    for text in as_name_tuple(column):
        field, _, value = text.partition("=")
        if field.strip().lower() == "price" and value.strip():
            header = value.strip()
        else:
            others.append(text)
    return header, others


def read_prices(
    candidates: Network, header: str | None, file: str, log: FaultLog
) -> dict[str, float]:
    """The price of each link by id, which is 1 if it has none. `header` names the attribute."""
    keys = _price_keys(key for link in candidates.links.values() for key in link.attributes)
    if header is None and len(keys) > 1:
        cause = f"the price could be {join_names([repr(key) for key in keys], 'or')}"
        log.add(Fault(cause, f"choose one, as in `column='price={keys[0]}'`", Place(file)))
    stated: Mapping[str, Sequence[Any]] = {}
    if header is not None or keys:
        stated = link_values(candidates, header or keys[0], "column")
    prices: dict[str, float] = dict.fromkeys(candidates.links, 1)
    for link_id, (value, *_) in stated.items():
        place = Place(file, element=f"link {link_id!r}")
        cause = f"the price is {quote_value(value)}"
        try:
            prices[link_id] = AMOUNT.read(split_currency(value)[0])
        except BadValueError as error:
            log.add(
                Fault(f"{cause}, {error.problem}" if error.problem else cause, error.fix, place)
            )
        if prices[link_id] > _MAX_PRICE:
            log.add(Fault(f"{cause}, which is too large to add up", "use a larger unit", place))
    currencies = {split_currency(value)[1] for value, *_ in stated.values()} - {""}
    if len(currencies) > 1:
        cause = f"the prices are in {join_names(sorted(currencies))}"
        log.add(Fault(cause, "give them all in one currency", Place(file)))
    if not stated:
        log.warn(
            "the candidates have no price, so each counts as 1; if a column holds the prices, "
            "name it with --column price=HEADER"
        )
    elif missing := [link_id for link_id in prices if link_id not in stated]:
        log.warn(f"no price for {count_and_names(missing, 'candidate', most=3)}; counted as 1")
    return prices


def _price_keys(keys: Iterable[str]) -> list[str]:
    """The different keys that may hold the price. A plain "price" rules out all others."""
    by_name = {key.strip().lower(): key for key in keys if is_price_key(key)}
    return [by_name["price"]] if "price" in by_name else list(by_name.values())
