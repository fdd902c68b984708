"""Parsing XML into a tree with line numbers. Entities are refused, and namespaces are ignored."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any
from xml.parsers import expat

from mcpath.formats import limits
from mcpath.formats.fields.records import Unquoted
from mcpath.model.errors import Fault, InputError, Place


@dataclass(slots=True)
class Element:
    """An XML element, with the line on which it starts."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"]
    text: str = ""

    def find_all(self, tag: str, *inner_tags: str) -> Iterator["Element"]:
        """Yield the children with this tag, or the elements at the path `inner_tags` in them."""
        for child in self.children:
            if child.tag == tag:
                yield from child.find_all(*inner_tags) if inner_tags else [child]

    def find(self, *path: str) -> "Element | None":
        """The first element at this path of tags, or None."""
        return next(self.find_all(*path), None)

    def text_of(self, *path: str) -> str | None:
        """The text of the first element at this path of tags, or None."""
        element = self.find(*path)
        return None if element is None else element.text.strip()

    def extras(self, *known: str) -> dict[str, Any]:
        """The text of each attribute and child that is not in `known`, by name."""
        extras = {
            name: [text]
            for name, text in self.attributes.items()
            if name not in known and not name.startswith(("xml", "xsi:", "parse.", "yfiles."))
        }
        for child in self.children:
            if child.tag not in known:
                texts = [*child.texts()] or [*child.attributes.values()]
                extras.setdefault(child.tag, []).extend(texts)
        return {
            name: Unquoted(*texts) if len(texts) < 2 else texts for name, texts in extras.items()
        }

    def texts(self) -> Iterator[str]:
        """Yield the text of this element and of every element inside it."""
        own = self.text.splitlines() if self.children else [self.text]
        yield from filter(None, map(str.strip, own))
        for child in self.children:
            yield from child.texts()

    def descendants(self, tag: str) -> Iterator["Element"]:
        """Yield the outermost elements with this tag, at any depth."""
        for child in self.children:
            yield from [child] if child.tag == tag else child.descendants(tag)


def parse_xml(text: str, file: str, root_tag: str) -> Element:
    """Parse XML and return its root element, which must have the tag `root_tag`."""
    stripped = text.lstrip()  # expat refuses white space before the XML declaration
    blank_lines = text.count("\n", 0, len(text) - len(stripped))
    limits.check_values(text.count("<") - text.count("</"), file)
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.specified_attributes = True  # a DTD's defaults would be copied to every element
    document = Element("", {}, 0, [])
    open_elements: list[tuple[Element, list[str]]] = [(document, [])]

    def start(tag: str, attributes: dict[str, str]) -> None:
        line = parser.CurrentLineNumber + blank_lines
        parent, parent_texts = open_elements[-1]
        element = Element(tag.rpartition(":")[2], attributes, line, [])
        parent.children.append(element)
        if parent_texts:
            parent_texts.append("\n")  # keep the text before and after a tag such as <br/> apart
        limits.check_depth(len(open_elements), file, line)
        limits.check_items(len(parent.children) // 2, file, line)  # both nodes and links
        open_elements.append((element, []))

    def end(_tag: str) -> None:
        element, texts = open_elements.pop()
        element.text = "".join(texts)

    def refuse_entity(name: str, *_: object) -> None:
        cause, fix = f"the XML entity {name!r} is not allowed", "replace it with its text"
        raise InputError(Fault(cause, fix, Place(file, parser.CurrentLineNumber + blank_lines)))

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda piece: open_elements[-1][1].append(piece)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(stripped, True)
    except expat.ExpatError as error:
        cause = f"not valid XML: {expat.ErrorString(error.code)}"
        fix = "check that tags are closed, and that & and < are written &amp; and &lt;"
        raise InputError(Fault(cause, fix, Place(file, error.lineno + blank_lines))) from None
    root = document.children[0]
    if root.tag != root_tag:
        cause = f"the XML root is <{root.tag}>, not <{root_tag}>"
        raise InputError(Fault(cause, "check that it is a network file", Place(file, root.line)))
    return root
