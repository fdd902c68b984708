"""Sections and sheets that a reader does not know, and the links whose risks they may hold."""

import re
from collections.abc import Iterable

from mcpath.formats.fields.records import Topology
from mcpath.formats.fields.vocabulary import looks_like_risk_key
from mcpath.formats.files import Source

_NAMES_SRLGS = re.compile(r"srl?g|shared.?risk|risk.?group", re.IGNORECASE)
_RISK_TITLE = re.compile(r"fail|disaster|bundle|colou?r|underlay", re.IGNORECASE)
_HARMLESS_TITLE = re.compile(r"demand|traffic|path|comment|meta|coord|layout", re.IGNORECASE)
_WORD = re.compile(r"""[^\s,;|()\[\]"']+""")


def report_unread_section(
    source: Source, topology: Topology, title: str, texts: Iterable[str]
) -> None:
    """Warn that a section is not read, and mark the links that it may put in a group.

    These are all links if the section speaks of risks, and otherwise the links that it names.
    """
    source.warn(f"the section {title} is not read")
    content = [text.strip() for text in texts if text.strip()]
    if not content:
        return
    if looks_like_risk_key(title) or _RISK_TITLE.search(title) or _NAMES_SRLGS.search(str(content)):
        topology.document.mark_unverified(f"the section {title} may list SRLGs, and is not read")
    elif not _HARMLESS_TITLE.search(title):
        words = {*content, *(word for text in content for word in _WORD.findall(text))}
        for link in topology.links or ():
            if link.fields.get("id") in words:
                link.mark_unverified(f"the section {title} names it, and is not read")
