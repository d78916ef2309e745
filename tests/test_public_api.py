"""What a user types: docstrings, the inputs that functions take, and the answers' convention."""

import dataclasses
import doctest
import inspect
import json
import re
from functools import cached_property
from importlib import import_module

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import pncore
from pncore.analysis.sweeps.shuffles import shuffle_test
from pncore.analysis.sweeps.tables import compare
from pncore.analysis.timeline.cores import Period
from pncore.community import claims, community_at, ladder
from pncore.example import example_graph
from pncore.generators import inject_negatives, planted_factions
from pncore.ties import Ties

PACKAGES = ["pncore", "pncore.community", "pncore.generators", "pncore.io"]
PUBLIC = {
    name: getattr(package, name)
    for package in map(import_module, PACKAGES)
    for name in package.__all__
} | {"Period": Period, "Ties": Ties}

# Docstrings


def sections(thing):
    parts = re.split(r"^(\w[\w ]*)\n-{3,}\n", inspect.cleandoc(thing.__doc__), flags=re.M)
    return dict(zip(parts[1::2], parts[2::2], strict=True))


def explained(thing, *titles):
    """The names that head an entry with an indented explanation, in those sections."""
    text = "".join(sections(thing).get(title, "") for title in titles)
    heads = re.findall(r"^(\S.*)\n    +\S", text, re.M)
    return {name.strip(" *") for head in heads for name in head.split(" : ")[0].split(",")}


def is_property(member):
    return isinstance(member, property | cached_property)


def attributes(cls):
    fields = (
        {field.name for field in dataclasses.fields(cls)}
        if dataclasses.is_dataclass(cls)
        else set()
    )
    computed = inspect.getmembers(cls, is_property)
    return {name for name in fields | dict(computed).keys() if not name.startswith("_")}


@pytest.mark.parametrize("name", [n for n in PUBLIC if inspect.isfunction(PUBLIC[n])])
def test_a_function_explains_its_parameters_answer_and_errors(name):
    function = PUBLIC[name]
    parameters = set(inspect.signature(function).parameters)
    assert explained(function, "Parameters", "Other Parameters") == parameters
    assert {"Returns", "Yields"} & set(sections(function))
    assert "Raises" in sections(function)


@pytest.mark.parametrize("name", [n for n in PUBLIC if inspect.isclass(PUBLIC[n])])
def test_a_class_explains_its_attributes_and_methods(name):
    cls = PUBLIC[name]
    wanted = attributes(cls)
    if inspect.isfunction(cls.__init__):
        wanted |= set(inspect.signature(cls).parameters)
    properties = inspect.getmembers(cls, is_property)
    wanted -= {name for name, member in properties if member.__doc__}
    assert wanted - explained(cls, "Parameters", "Attributes") == set()
    methods = inspect.getmembers(cls, lambda m: inspect.isfunction(m) or inspect.ismethod(m))
    assert [name for name, method in methods if name[0] != "_" and not method.__doc__] == []


@pytest.mark.parametrize("name", PUBLIC)
def test_each_name_has_an_example_that_runs_as_a_user_would_type_it(name):
    """Unlike in the module's own doctests, only `pncore` and the name itself are at hand."""
    names = {"pncore": pncore, name: PUBLIC[name]}
    example = doctest.DocTestParser().get_doctest(
        sections(PUBLIC[name])["Examples"], names, name, None, 0
    )
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example)
    assert outcome.attempted and not outcome.failed


# Inputs

EDGES = [(0, 1, 1), (1, 2, 1), (0, 2, 1), (2, 3, 1), (3, 4, 1), (2, 4, 1), (0, 4, -1)]
CALLS = {
    "solve": lambda data: pncore.solve(data, 2, 1, keep=0).nodes,
    "pn_core": lambda data: sorted(map(str, pncore.pn_core(data, 2, 1, ban=[0]))),
    "find_community": lambda data: pncore.find_community(data, 4, n=1).nodes,
    "community_at": lambda data: community_at(data, [3, 4], 2, 1).nodes,
    "core_numbers": lambda data: pncore.core_numbers(data, 1)[2],
    "find_groups": lambda data: pncore.find_groups(data).groups,
    "balance": lambda data: pncore.balance(data).triangles,
    "inject_negatives": lambda data: inject_negatives(data, 0.2).fingerprint,
    "compare": lambda data: compare(data, 2, 1, algorithm="fba")["size"].tolist(),
    "shuffle_test": lambda data: shuffle_test(data, 2, 1, 1).real.size,
}


@pytest.mark.parametrize("name", CALLS)
def test_a_function_takes_whatever_read_takes(name, tmp_path):
    frame = pd.DataFrame(EDGES, columns=["source", "target", "sign"])
    frame.to_csv(path := tmp_path / "edges.csv", index=False)
    G = nx.from_pandas_edgelist(frame, edge_attr="sign")
    matrix = nx.to_scipy_sparse_array(G, range(5), weight="sign")
    expected = CALLS[name](pncore.read(frame))
    for data in (G, frame, path, str(path), matrix, matrix.toarray()):
        assert CALLS[name](data) == expected, type(data)


@pytest.mark.parametrize("call", [*CALLS.values(), lambda data: pncore.timeline(data, 2, 1)])
@pytest.mark.parametrize("data", [None, 7, {"a": "b"}])
def test_anything_else_is_told_what_would_do(call, data):
    with pytest.raises(pncore.PncoreError, match="DataFrame, a NetworkX graph"):
        call(data)


def test_other_arguments_of_the_wrong_kind_are_told_what_would_do():
    with pytest.raises(pncore.PncoreError, match="answer of find_community"):
        next(ladder(example_graph()))
    with pytest.raises(pncore.PncoreError, match="answer of core_numbers"):
        pncore.find_community(example_graph(), "a", n=1, known={"a": 2})
    with pytest.raises(pncore.PncoreError, match="refine or exact"):
        pncore.core_numbers(example_graph(), 1, algorithm="fba")


@pytest.mark.parametrize(
    ("rows", "every", "advice"),
    [
        ("a,b,1\nb,c,-1", None, "time='COLUMN'"),
        ("source,target,sign,time\na,b,1,0\nb,c,-1,5000", "1", "every='value' makes"),
        ("source,target,sign,time\na,b,1,0\nb,c,-1,5000", "month", "every= one of"),
    ],
)
def test_a_timeline_advises_keywords_and_not_flags(rows, every, advice):
    with pytest.raises(pncore.PncoreError, match=advice):
        pncore.timeline(rows, 1, 1, every)


@pytest.mark.parametrize("node", [1, np.int64(1), 1.0, 1.5, (0, 1), frozenset([7]), b"xy", True])
def test_a_node_may_be_the_users_own_object(node):
    G = nx.Graph([(node, "x"), ("x", "y"), ("y", node), ("x", "z"), ("y", "z")])
    nx.set_edge_attributes(G, 1, "sign")
    G.add_edge(node, "z", sign=-1)
    kept, banned = pncore.solve(G, 2, 1, keep=node), pncore.solve(G, 2, 1, ban=[node])
    assert node in kept and "z" not in kept
    assert node not in banned and "z" in banned
    assert node in pncore.find_community(G, node, n=1)
    assert pncore.core_numbers(G, 1, algorithm="exact")[node] == (2, 2)


# Answers

ROWS = "source,target,sign,year\na,b,1,2001\nb,c,1,2001\na,c,1,2001\nc,d,-1,2001"


@pytest.mark.parametrize(("p", "nodes"), [(2, ["a", "b", "c"]), (3, [])])
@pytest.mark.parametrize(
    "ask",
    [
        lambda p: pncore.solve(ROWS, p, 1),
        lambda p: pncore.find_community(ROWS, "a", p=p, n=1),
        lambda p: pncore.find_community(ROWS, "a", p=p, n=1, smallest=True),
        lambda p: pncore.timeline(ROWS, p, 1).period(2001),
    ],
    ids=["core", "community", "circle", "period"],
)
def test_sets_of_nodes_follow_one_convention(ask, p, nodes):
    answer = ask(p)
    assert (answer.p, answer.n, answer.size, answer.optimal) == (p, 1, len(nodes), True)
    assert list(answer) == answer.nodes == nodes and len(answer) == len(nodes)
    assert [node for node in [*"abcd", "unknown", None, []] if node in answer] == nodes
    assert answer


def all_answers():
    graph, two = planted_factions(24, friends=5, foes=2), np.int64(2)
    numbers = pncore.core_numbers(graph, two)
    cores = pncore.timeline(ROWS, two, two, "year", np.int64(1), effort=np.float64(1))
    yield from (graph, numbers, cores, *cores.periods, *cores.outcomes)
    yield from (pncore.find_groups(graph), pncore.balance(graph))
    for algorithm in ("refine", "exact", "dfba"):
        core = pncore.solve(graph, two, two, algorithm, effort=np.float32(1), ties=True)
        yield from (core, core.ties, core.problem)
        for smallest in (np.False_, np.True_):
            for level in ({"n": two}, {"p": two}, {"p": 20, "n": two}):
                options = {"algorithm": algorithm, "smallest": smallest, "known": numbers}
                yield from ladder(found := pncore.find_community(graph, 0, **level, **options))
                yield from filter(None, (found, found.result))


def test_every_flag_and_count_is_a_plain_python_value():
    def leaves(value):
        if isinstance(value, dict):
            value = list(value.values())
        is_plain_sequence = type(value) in (list, tuple)
        return [leaf for part in value for leaf in leaves(part)] if is_plain_sequence else [value]

    seen = set()
    for answer in all_answers():
        seen.add(type(answer))
        for name in attributes(type(answer)):
            values = leaves(getattr(answer, name))
            assert not any(isinstance(value, np.generic) for value in values), (answer, name)
        if isinstance(answer, pncore.Community):
            json.dumps(claims.summary(answer))
        elif hasattr(answer, "summary"):
            json.dumps(answer.summary())
    classes = [getattr(pncore, name) for name in pncore.__all__]
    assert set(filter(dataclasses.is_dataclass, classes)) <= seen
