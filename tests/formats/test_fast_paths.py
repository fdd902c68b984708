"""Each shortcut for usual values gives the same result as the general code."""

import random
import re
import string
from itertools import product

import pytest

import mcpath
from mcpath.formats.fields import entry, joined_names, placeholders
from mcpath.formats.fields.placeholders import NameKind, name_kind

NAMES = ["D1", "D2", "d1", "7", "7.0", "a b", " D2 ", "1 2", "null", "~", "TBC", "none", "", "Süd"]
NAMES += ["Su\u0308d", "D1/D2", "D1-D2", "D1;D2", "D1; 7", "D1;", "#ff0000", "link:x", "[1]"]
DETAILS = {
    "capacity": "10",
    "probability": "0.01",
    "aliases": "other",
    "unverified": "yes",
    "inactive": "yes",
    "status": "planned",
    "color": '"#00ff00"',
    "name": "North",
    "duct": "K1",
}


def random_fields(rng):
    names = [rng.choice([name, f'"{name}"']) for name in rng.sample(NAMES[:-3], rng.randrange(3))]
    srlgs = rng.choice([f"[{', '.join(filter(None, names))}]", f'"{rng.choice(NAMES)}"'])
    details = rng.sample(list(DETAILS.items()), rng.choice([0, 0, 1, 2]))
    return "".join(f"  {key}: {value}\n" for key, value in [("srlgs", srlgs), *details])


def outcome(path):
    try:
        network = mcpath.load(path)
    except mcpath.InputError as error:
        return error.faults
    return network.nodes, network.links, network.colors, network.notes


@pytest.mark.parametrize("seed", range(3))
def test_random_networks_are_read_the_same_without_shortcuts(seed, tmp_path, monkeypatch):
    rng, paths = random.Random(seed), [tmp_path / f"{number}.yaml" for number in range(60)]
    for path in paths:
        nodes = [f"- id: {name}\n{random_fields(rng)}" for name in "AB"]
        links = [
            f"- id: ab{number}\n  source: {rng.choice('AAa')}\n  target: B\n{random_fields(rng)}"
            for number in range(2)
        ]
        path.write_text("".join(["nodes:\n", *nodes, "links:\n", *links]), encoding="utf-8")
    fast = list(map(outcome, paths))
    monkeypatch.setattr(entry.Entry, "has_only", lambda *_: False)
    monkeypatch.setattr(entry, "is_plain_text", lambda _: False)
    monkeypatch.setattr(entry, "plain_names", lambda _: None)
    assert list(map(outcome, paths)) == fast
    assert sum(isinstance(result[0], dict) for result in fast) > 20


def test_no_short_code_is_a_placeholder(monkeypatch):
    letters = ["", *string.ascii_lowercase]
    codes = ["".join(parts) for parts in product(letters, letters, ["", "-", "_"], ["0", "17"])]
    codes = list(filter(placeholders._CODE.fullmatch, codes))
    monkeypatch.setattr(placeholders, "_CODE", re.compile("(?!)"))
    assert {name_kind.__wrapped__(code) for code in codes} == {NameKind.REAL}


def test_a_name_of_only_letters_and_digits_has_no_parts():
    rng = random.Random(1)
    pieces = ["D", "1", "20", "and", "then", "ü", "MH"]
    names = {"".join(rng.choices(pieces, k=rng.randint(1, 4))).lower() for _ in range(300)}
    for name in names:
        assert not joined_names._looks_like_list(name, names)
        assert not joined_names._adds_a_remark(name, names)
        assert not any(separator.search(name) for separator in joined_names._BETWEEN_CODES)
