"""XML as a small tree that knows its lines. Entities are refused, and namespaces passed over."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from xml.parsers import expat

from mcpath.formats import limits
from mcpath.formats.fields.records import Unquoted
from mcpath.formats.files import Source


@dataclass(slots=True)
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"]
    text: str = ""

    def all(self, *path: str) -> Iterator["Element"]:
        """The elements that these tags lead down to."""
        for child in self.children:
            if child.tag == path[0]:
                yield from child.all(*path[1:]) if path[1:] else (child,)

    def first(self, *path: str) -> "Element | None":
        return next(self.all(*path), None)

    def text_of(self, *path: str) -> str | None:
        found = self.first(*path)
        return None if found is None else found.text.strip()

    def extras(self, *known: str) -> dict[str, Any]:
        """The attributes and children that the format does not define, each with its text."""
        found = {
            name: [text]
            for name, text in self.attributes.items()
            if name not in known and not name.startswith(("xml", "xsi:", "parse.", "yfiles."))
        }
        for child in self.children:
            if child.tag not in known:
                texts = [*child.texts()] or [*child.attributes.values()]
                found.setdefault(child.tag, []).extend(texts)
        return {
            name: Unquoted(*texts) if len(texts) < 2 else texts for name, texts in found.items()
        }

    def texts(self) -> Iterator[str]:
        """Its own text and all below it."""
        own = self.text.splitlines() if self.children else [self.text]
        yield from filter(None, map(str.strip, own))
        for child in self.children:
            yield from child.texts()

    def below(self, tag: str) -> Iterator["Element"]:
        """The elements with this tag, at any depth."""
        for child in self.children:
            yield from (child,) if child.tag == tag else child.below(tag)


def parse_xml(source: Source, root: str) -> Element:
    """The root element, which must have the tag `root`."""
    text = source.text.lstrip()
    skipped = source.text.count("\n", 0, len(source.text) - len(text))
    limits.check_values(text.count("<") - text.count("</"), source.name)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.specified_attributes = True  # a DTD's defaults would be copied to every element
    top = Element("", {}, 0, [])
    begun: list[tuple[Element, list[str]]] = [(top, [])]

    def start(tag: str, attributes: dict[str, str]) -> None:
        line, siblings = parser.CurrentLineNumber + skipped, begun[-1][0].children
        element = Element(tag.rpartition(":")[2], attributes, line, [])
        siblings.append(element)
        if begun[-1][1]:
            begun[-1][1].append("\n")  # the texts around a tag such as <br/> are not one word
        limits.check_depth(len(begun), source.name, line)
        limits.check_items(len(siblings) // 2, source.name, line)  # nodes lie beside links
        begun.append((element, []))

    def end(_tag: str) -> None:
        element, texts = begun.pop()
        element.text = "".join(texts)

    def refuse_entity(name: str, *_: object) -> None:
        cause = f"the XML entity {name!r} is not allowed"
        raise source.error(cause, "replace it with its text", parser.CurrentLineNumber + skipped)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda piece: begun[-1][1].append(piece)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        fix = "check that tags are closed, and that & and < are written &amp; and &lt;"
        raise source.error(cause, fix, error.lineno + skipped) from None
    element = top.children[0]
    if element.tag != root:
        cause = f"the XML root is <{element.tag}>, not <{root}>"
        raise source.error(cause, "check that it is a network file", element.line)
    return element
