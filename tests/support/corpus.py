"""A seeded corpus of ordinary files, each with the network that it holds.

Every file combines one choice from each of the tables below, so that the corpus holds combinations
that nobody thought of. `python -m benchmarks.readers` reads it with the releases too.
"""

import csv
import io
import random
from dataclasses import dataclass

_WORDS = """Ivo Jas Kit Lux Moe Nia Oda Pim Quin Rae Sol Tam Uma Vic Wyn Xan Yara Zed Abe Bea Cal
Dov Eli Fay Gus Hal Ida Jon Kai Lia""".split()  # noqa: SIM905
LABELS = {
    "names": lambda i, word: word,
    "full names": lambda i, word: f"{word} {_WORDS[-1 - i]}sen",
    "surname first": lambda i, word: f"{_WORDS[-1 - i]}sen, {word}",
    "accents": lambda i, word: f"{word}é",
    "from 0": lambda i, word: str(i),
    "from 1": lambda i, word: str(i + 1),
    "long ids": lambda i, word: str(40_000 + 137 * i),
    "codes": lambda i, word: f"n{i}",
    "genes": lambda i, word: f"{word.upper()}-{i % 3 + 1}",
    "addresses": lambda i, word: f"https://example.org/{word}",
    "queries": lambda i, word: f"http://example.org/u?id={word}&v=2",
    "IRIs": lambda i, word: f"<http://example.org/{word}>",
    "mail": lambda i, word: f"{word.lower()}@example.org",
    "prefixes": lambda i, word: f"GO:{i:07}",
    "settings": lambda i, word: f"uid={word}",
    "ports": lambda i, word: f"10.0.0.{i}:80",
    "molecules": lambda i, word: "C" * (i + 1) + "(=O)O",
    "remarks": lambda i, word: f"{word}({'RD'[i % 2]})",
    "smileys": lambda i, word: f"{word}:)",
    "handles": lambda i, word: f"@{word}",
}
SIGNS = {
    "ones": lambda sign, rng: str(sign),
    "ratings": lambda sign, rng: str(sign * rng.randint(1, 10)),
    "fractions": lambda sign, rng: f"{sign * rng.uniform(0.05, 0.95):.2f}",
    "marks": lambda sign, rng: "+" if sign > 0 else "-",
    "words": lambda sign, rng: "friend" if sign > 0 else "enemy",
    "effects": lambda sign, rng: "activates" if sign > 0 else "inhibits",
}
HEADERS = {
    "none": None,
    "source": ("source", "target", "sign"),
    "from": ("From", "To", "Weight"),
    "numbered": ("node1", "node2", "value"),
    "own words": ("person", "other", "rating"),
    "foreign": ("wer", "wen", "wie"),
}
# Further columns: a name, and a cell from the generator, the labels and the row's number.
EXTRAS = {
    "witness": lambda rng, labels, row: rng.choice(labels),
    "note": lambda rng, labels, row: rng.choice(["met at school", "cousins", "", "see p. 4"]),
    "city": lambda rng, labels, row: rng.choice(["Oslo", "Lima", "Pune"]),
    "id": lambda rng, labels, row: f"e{row}",
    "count": lambda rng, labels, row: str(rng.randint(1, 400)),
    "date": lambda rng, labels, row: f"2021-{rng.randint(1, 12):02}-{rng.randint(1, 28):02}",
    "created": lambda rng, labels, row: str(rng.randint(14 * 10**14, 16 * 10**14)),
    "link": lambda rng, labels, row: f"https://example.org/?p={row}",
    "style": lambda rng, labels, row: "[color=grey]",
    "deaths": lambda rng, labels, row: rng.choice(["-9", str(rng.randint(20, 900))]),
}
DELIMITERS = {"commas": ",", "tabs": "\t", "semicolons": ";", "bars": "|", "spaces": " "}
DRESSINGS = {
    "plain": lambda text: text.encode(),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "BOM": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "cp1252": lambda text: text.encode("cp1252"),
    "comment": lambda text: f"# Collected in May\n{text}".encode(),
    "blank lines": lambda text: f"\n{text}\n\n".encode(),
}


@dataclass(frozen=True)
class Case:
    traits: str
    content: bytes
    edges: frozenset  # of (label, label, sign), with the labels in order


def _edge_list(rng, labels, edges, traits):
    header = _choose(rng, HEADERS, traits, "header")
    extras = rng.sample(sorted(EXTRAS), rng.choice([0, 0, 1, 1, 2]))
    is_sign_last = bool(extras) and rng.random() < 0.3
    traits += [*(f"with {name}" for name in extras), *(["sign last"] if is_sign_last else [])]

    def row(ends_and_sign, more):
        *ends, sign = ends_and_sign
        return [*ends, *more, sign] if is_sign_last else [*ends, sign, *more]

    rows = [
        row(edge, [EXTRAS[name](rng, labels, at) for name in extras])
        for at, edge in enumerate(edges)
    ]
    return [row(header, extras), *rows] if header else rows


def _values(labels, edges, blank):
    given = {frozenset(edge[:2]): edge[2] for edge in edges}
    return [[given.get(frozenset((u, v)), blank) for v in labels] for u in labels]


def _matrix(rng, labels, edges, traits):
    corner = rng.choice(["", "name", "#ID"])
    traits.append(f"corner {corner!r}")
    rows = zip(labels, _values(labels, edges, "0"), strict=True)
    return [[corner, *labels], *([label, *row] for label, row in rows)]


def _neighbours(rng, labels, edges, traits):
    lists = ([u, *(cell for a, v, s in edges if a == u for cell in (v, s))] for u in labels)
    return [row for row in lists if row[1:]]


def _cytoscape(rng, labels, edges, traits):
    rows = ([f"{u} (pp) {v}", "pp", sign] for u, v, sign in edges)
    return [["name", "interaction", "weight"], *rows]


OTHER_LAYOUTS = {"matrix": _matrix, "adjacency list": _neighbours, "Cytoscape": _cytoscape}


def _choose(rng, table, traits, what=""):
    name = rng.choice(list(table))
    traits.append(f"{what} {name}".strip())
    return table[name]


def case(seed):
    rng, traits = random.Random(seed), []
    size = rng.choice([4, 6, 12, 30])
    label = _choose(rng, LABELS, traits, "labels")
    labels = [label(i, word) for i, word in enumerate(_WORDS[:size])]
    pairs = [(u, v) for i, u in enumerate(labels) for v in labels[:i]]
    pairs = rng.sample(pairs, min(len(pairs), rng.choice([size, 2 * size])))
    signs = [1, -1, *(rng.choice([1, 1, -1]) for _ in pairs[2:])]
    spell = _choose(rng, SIGNS, traits, "signs")
    edges = [(*rng.sample(pair, 2), spell(s, rng)) for pair, s in zip(pairs, signs, strict=True)]
    layout = _edge_list if rng.random() < 0.7 else _choose(rng, OTHER_LAYOUTS, traits)
    rows = layout(rng, labels, edges, traits)
    text = io.StringIO()
    csv.writer(text, delimiter=_choose(rng, DELIMITERS, traits), lineterminator="\n").writerows(
        rows
    )
    content = _choose(rng, DRESSINGS, traits)(text.getvalue())
    truth = frozenset((*sorted(pair), sign) for pair, sign in zip(pairs, signs, strict=True))
    return Case(f"{len(pairs)} edges, {', '.join(traits)}", content, truth)
