"""Finding a shared risk in a link's comment, such as `overlashed to f1 for 2 km`.

There are too many ways to say that two links run together. So a comment is a doubt if it names
another link or its SRLG at all, unless it clearly says something harmless about it.
"""

import re
from collections.abc import Iterator, Sequence

from mcpath.formats.builder.similar_names import simplify_name
from mcpath.formats.builder.unverified import with_reasons
from mcpath.formats.fields.column_choices import attribute_option
from mcpath.formats.fields.fault_log import FaultLog
from mcpath.formats.fields.lazy_pattern import LazyPattern
from mcpath.formats.fields.risk_keys import is_remark_key
from mcpath.model.network import Link

_SHARES = r"(shar(es?|ed|ing)|same|common)"
_DENIAL = r"(\b(no|not|non|never|nothing)|n['\u2019]t)"
_SHARING = LazyPattern(rf"\b{_SHARES}\b")
_DENIED_SHARING = LazyPattern(
    rf"{_DENIAL} ((in|on|the|longer) )*{_SHARES}\b( (an?y?|the|no)\b)?|\bshares? (no|nothing)\b"
)
# The names that follow one of these words are apart from the link, or in series with it.
_HARMLESS = LazyPattern(
    r"diverse|disjoint|separated?|apart|avoids|protects|backup|replace[sd]|supersede[sd]"
    r"|formerly|spliced|continues"
)
# With one of these, a word such as `diverse` is denied or limited.
_RESERVATION = LazyPattern(
    rf"{_DENIAL}\b|\?|\b({_SHARES}|except|but|only|until|after|beyond|part(ly|ially)|mostly"
    r"|should|must|will|was|be|apart from)\b"
)
_WORD = re.compile(r"[^\s,;()&<>]+")
_MAX_NAME_WORDS = 4


def mark_remarks(
    links: Sequence[Link], others: Sequence[Link] = (), log: FaultLog | None = None
) -> list[Link]:
    """The links. Those whose comment may mean that they share more than their SRLGs are unverified.

    The comment must name an SRLG or a link, which may be one of `others`.
    """
    keys = sorted(filter(is_remark_key, {key for link in links for key in link.attributes}))
    if not keys:
        return list(links)
    names = _Names([*others, *links])

    def reasons(link: Link) -> Iterator[str]:
        for key in keys:
            text = link.attributes.get(key)
            for name in names.not_shared_with(link, text) if isinstance(text, str) else ():
                if log:
                    log.warn(
                        f"a link whose text under {key!r} names another link or its SRLG is "
                        "unverified; if they share a risk, give them a common SRLG, and if not, "
                        f"use {attribute_option(key)}"
                    )
                yield f"the text under {key!r} names {name!r}, and no shared risk is on record"

    return [with_reasons(link, reasons(link)) for link in links]


class _Names:
    """The links and SRLGs that a comment can name, by their simplified names."""

    def __init__(self, links: Sequence[Link]) -> None:
        risks = dict.fromkeys(name for link in links for name in _own_and_ignored(link))
        self._risks = {simplify_name(name): name for name in risks}
        self._links: dict[str, list[Link]] = {}
        for link in links:
            # The parts of a line on a map are `North#1`, `North#2` and so on.
            for name in {link.id, link.id.partition("#")[0], *link.aliases}:
                self._links.setdefault(simplify_name(name), []).append(link)
        nodes = {end for link in links for end in (link.source, link.target)}
        self._known = {*self._risks, *self._links} - {"", *map(simplify_name, nodes)}

    def not_shared_with(self, link: Link, text: str) -> Iterator[str]:
        """The SRLGs in a text that the link lacks, and the links with none of its SRLGs."""
        own = set(_own_and_ignored(link))
        for name in self._mentions(text):
            named = self._links.get(name, [])
            if name in self._risks:
                if name not in map(simplify_name, own):
                    yield self._risks[name]
            elif all(
                other is not link and own.isdisjoint(_own_and_ignored(other)) for other in named
            ):
                yield named[0].id

    def _mentions(self, text: str) -> Iterator[str]:
        """The known names in a text, without those in a phrase such as `diverse from f1 and f2`."""
        text = _DENIED_SHARING.sub(" separate", text.casefold())
        is_plain_statement = not _RESERVATION.search(text)
        speaks_of_sharing = _SHARING.search(text) is not None
        for sentence in re.split(r"[;\n]|\. ", text):
            words = _WORD.findall(sentence)
            is_harmless, names_end = False, None
            for start, word in enumerate(words):
                if found := list(self._names_at(words, start, speaks_of_sharing)):
                    names_end = start + max(length for _, length in found)
                    if not is_harmless:
                        yield from (name for name, _ in found)
                elif is_plain_statement and _HARMLESS.fullmatch(word.strip(":")):
                    is_harmless, names_end = True, None
                elif names_end is not None and start >= names_end and word not in ("and", "or"):
                    is_harmless = False

    def _names_at(
        self, words: Sequence[str], start: int, allow_words: bool
    ) -> Iterator[tuple[str, int]]:
        """Each known name that begins at a word, and its number of words."""
        last = min(start + _MAX_NAME_WORDS, len(words))
        phrases = [(" ".join(words[start:end]), end - start) for end in range(start + 1, last + 1)]
        if "/" in words[start]:
            phrases += [(part, 1) for part in words[start].split("/")]
        for phrase, length in phrases:
            name = simplify_name(phrase.removesuffix("'s"))
            if name in self._known and (
                _is_code(phrase) or (allow_words and len(name.rstrip(".")) > 2)
            ):
                yield name, length


def _own_and_ignored(link: Link) -> tuple[str, ...]:
    return link.colors + link.ignored_colors


def _is_code(phrase: str) -> bool:
    """Whether a name is like `f1` or `A-B`. A plain word or a number is often a name by chance."""
    letters_only = phrase.strip(".:!?'\"").replace(" ", "").isalpha()
    return any(map(str.isalpha, phrase)) and not letters_only
