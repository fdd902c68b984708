"""One route in service, as it was read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from mcpath.formats.fields.fault_log import quote_value
from mcpath.model.errors import Fault, Place, join_faults
from mcpath.model.request import Leg

Ends = tuple[str, str]


@dataclass(slots=True)
class Connection:
    """One route in service. A connection with faults has no paths.

    Attributes:
        id: Its id, or its number if `has_id` is false.
        legs: Its paths, with the working path first.
        backup_ends: The ends of its backup, if they are not `source` and `target`.
        existing: The other paths in service that it was routed to be diverse from.
        diverse_group: The name of its diverse group, or "" if it is in none.
        attributes: The columns that mcpath does not use.
    """

    id: str
    source: str = ""
    target: str = ""
    bandwidth: float | None = None
    legs: list[Leg] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    line: int | None = None
    has_id: bool = True
    attributes: Mapping[str, Any] = field(default_factory=dict)
    backup_ends: Ends | None = None
    existing: tuple[Leg, ...] = ()
    diverse_group: str = ""
    file: str = ""

    @property
    def place(self) -> Place:
        """Where it is in the input."""
        return Place(self.file, self.line, f"route {quote_value(self.id)}")

    @property
    def reason(self) -> str:
        """All the faults as one message that starts with their place."""
        return join_faults(self.faults, self.faults[0].place)
