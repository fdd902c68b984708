"""The fast parser gives the same tree as the general one, or leaves the text to it."""

import random

import pytest
import yaml

import mcpath
from mcpath.formats import limits
from mcpath.formats.syntax.simple_yaml import NotSimpleError, parse_simple_yaml
from mcpath.formats.syntax.yaml_tree import parse_yaml

SCALARS = ["A", "duct 7", "A-B#2", "-1.5", "007", "null", "Köln (Süd)", "a, b", "x: y", "", "no"]
KEYS = ["id", "source", "target", "srlgs", "cost", "links"]
INSERTS = [*" \n-:,#[]{}'\"&*!|>?%@\t\r\\a\x85\u2028\u00a0", "- ", ": ", ", ", " #", "\n  ", "---"]


def described(value):
    """A tree with the type of each value and all its line numbers."""
    if isinstance(value, dict):
        items = [(type(key), key, described(item)) for key, item in value.items()]
        return value.line, value.lines, value.is_template, items
    if isinstance(value, list):
        return value.lines, [described(item) for item in value]
    return type(value), value


def assert_same_tree(text):
    warnings = []
    assert described(parse_simple_yaml(text)) == described(parse_yaml(text, "", warnings.append))
    assert warnings == []


def random_value(rng, depth):
    kind = rng.choice(["scalar", "list", "mapping"]) if depth else "scalar"
    if kind == "list":
        return [random_value(rng, depth - 1) for _ in range(rng.randrange(4))]
    if kind == "mapping":
        return {key: random_value(rng, depth - 1) for key in rng.sample(KEYS, rng.randrange(4))}
    return rng.choice(SCALARS)


def with_a_mistake(rng, text):
    if rng.random() < 0.3:
        lines = text.splitlines(keepends=True)
        lines.insert(rng.randrange(len(lines) + 1), " " * rng.randrange(3) + rng.choice(lines))
        return "".join(lines)
    start = rng.randrange(len(text))
    return text[:start] + rng.choice(["", *INSERTS]) + text[start + rng.randrange(3) :]


@pytest.mark.parametrize("seed", range(4))
def test_random_texts_give_the_same_tree_or_are_left_alone(seed):
    rng, simple = random.Random(seed), 0
    for _ in range(150):
        document = {key: random_value(rng, 3) for key in rng.sample(KEYS, 2)}
        style = {"default_flow_style": rng.choice([None, False]), "indent": rng.choice([2, 2, 4])}
        text = yaml.safe_dump(document, allow_unicode=True, **style)
        for variant in (text, *(with_a_mistake(rng, text) for _ in range(20))):
            try:
                assert_same_tree(variant)
            except NotSimpleError:
                continue
            simple += 1
    assert simple > 150


def test_a_saved_network_is_simple(tmp_path):
    links = {"A-B": mcpath.Link("A-B", "A", "B", ("duct 1", "7"), cost=1.5)}
    nodes = {name: mcpath.Node(name, lat=-1.5, lon=2) for name in "AB"}
    colors = {name: mcpath.Color(name) for name in ("duct 1", "7")}
    mcpath.save(mcpath.Network(nodes, links, colors), tmp_path / "net.yaml")
    text = (tmp_path / "net.yaml").read_text()
    assert_same_tree(text)
    assert_same_tree(f"# a comment\n\n{text}".replace("\n", "\r\n"))


@pytest.mark.parametrize(("limit", "value"), [("MAX_ITEMS", 5), ("MAX_VALUES", 15)])
def test_a_text_past_a_limit_is_left_to_the_general_parser(monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(NotSimpleError):
        parse_simple_yaml("links:\n" + "- [A, B]\n" * 6)


def test_deep_nesting_is_left_to_the_general_parser():
    with pytest.raises(NotSimpleError):
        parse_simple_yaml("".join(" " * depth + "a:\n" for depth in range(70)) + " " * 70 + "a: b")


@pytest.mark.parametrize("text", ["- {srlgs: a, srlgs: b}", "- srlgs: a\n  srlgs: b"])
def test_a_repeated_key_is_left_to_the_general_parser(text):
    with pytest.raises(NotSimpleError):
        parse_simple_yaml(text)
