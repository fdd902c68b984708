"""Finding a shared risk in a link's comment, such as `shares duct with f1 for 2 km`."""

import re
from collections.abc import Iterator, Sequence

from mcpath.formats.builder.unverified import with_reasons
from mcpath.formats.fields.lazy_pattern import LazyPattern
from mcpath.formats.fields.risk_keys import is_remark_key
from mcpath.model.names import normalize_name
from mcpath.model.network import Link

_SHARING = LazyPattern(r"\b(shar(es?|ed|ing)|same|common)\b")
_DENIAL = LazyPattern(r"\b(no|not|never|nothing)\b|n't\b")
_CLAUSE_END = re.compile(r"[;\n]|\. |\bbut\b")


def mark_remarks(links: Sequence[Link], others: Sequence[Link] = ()) -> list[Link]:
    """The links. Those whose comment says that they share more than their SRLGs do are unverified.

    The comment must name an SRLG or a link, which may be one of `others`.
    """
    keys = sorted(filter(is_remark_key, {key for link in links for key in link.attributes}))
    mentions = {
        link.id: names for link in (links if keys else ()) if (names := list(_mentions(link, keys)))
    }
    if not mentions:
        return list(links)
    all_links = [*others, *links]
    risks = {normalize_name(name): name for link in all_links for name in _risks(link)}
    by_name = {
        normalize_name(name): link for link in all_links for name in (link.id, *link.aliases)
    }

    def reasons(link: Link) -> Iterator[str]:
        for key, name in mentions.get(link.id, ()):
            other = by_name.get(name, link)
            if name in risks and risks[name] not in _risks(link):
                yield f"the text under {key!r} says that it shares {risks[name]!r}"
            elif other is not link and _risks(link).isdisjoint(_risks(other)):
                yield f"the text under {key!r} says that it shares a risk with {other.id!r}"

    return [with_reasons(link, reasons(link)) for link in links]


def _risks(link: Link) -> set[str]:
    return {*link.colors, *link.ignored_colors}


def _mentions(link: Link, keys: Sequence[str]) -> Iterator[tuple[str, str]]:
    """The key, and each word that may be a name, of the clauses that speak of sharing."""
    for key in keys:
        text = link.attributes.get(key)
        if not (isinstance(text, str) and _SHARING.search(text.casefold())):
            continue
        for clause in _CLAUSE_END.split(text.casefold()):
            if _SHARING.search(clause) and not _DENIAL.search(clause):
                words = (word.strip(".:!?'\"") for word in re.split(r"[\s,()&]+", clause))
                yield from ((key, normalize_name(word)) for word in words if _is_code(word))


def _is_code(word: str) -> bool:
    """Whether a word is like `f1` or `A-B`. A plain word or a small number is a name by chance."""
    return len(word) > 2 if word.isdigit() else not word.isalpha()
