"""This module makes the scene of a core within its graph."""

from pncore.common.arrays import Floats
from pncore.result import Result
from pncore.viz.marks import Mark
from pncore.viz.scenes.budget import drawn_part
from pncore.viz.scenes.scene import Rule, Scene, Selection, paint


def core_scene(
    result: Result,
    positions: Floats,
    *,
    core_only: bool = False,
    selected: int | None = None,
    focus: int | None = None,
    baseline: Result | None = None,
    budgeted: bool = True,
) -> Scene:
    """Mark the members, and the other nodes by why they are out.

    With a `baseline`, those who joined and left are marked too.
    A scene that goes on to one of the `views` need not be `budgeted`: the view picks its nodes.
    """
    graph, problem = result.graph, result.problem
    layers: list[tuple[Selection, Mark]] = [
        (result.p_core, Mark.REMOVED),
        (result.members, Mark.MEMBER),
    ]
    if baseline is not None:
        layers.append((result.members & ~baseline.members, Mark.JOINED))
        layers.append((baseline.members & ~result.members, Mark.LEFT))
    layers += [(list(problem.keep), Mark.KEPT), (list(problem.ban), Mark.BANNED)]
    legend = {Mark.MEMBER: "member"}
    if core_only:
        layers.append((~result.members, Mark.HIDDEN))
    else:
        legend[Mark.PEELED] = f"lost to the {problem.p}-core"
        legend[Mark.REMOVED] = Mark.REMOVED.value.legend

    wanted = ("the core", result.members) if core_only else (f"the {problem.p}-core", result.p_core)
    drawn, note = ~graph.mask([]), ""
    if budgeted:
        centre = [] if focus is None else [focus]
        drawn, note = drawn_part(graph, *wanted, centre=centre, alone=core_only)
    spotlight = () if selected is None else (selected,)
    codes = paint(graph, Mark.PEELED, layers)
    rule = Rule(problem.p, problem.n, {"in the core": result.members})
    return Scene(graph, positions, drawn, codes, note, legend, spotlight, rule=rule)
