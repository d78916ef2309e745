"""This module makes the scene of a core within its graph."""

from pncore.analysis.structure.further_cores import named_cores
from pncore.common.arrays import Floats
from pncore.result import Result
from pncore.viz.marks import Mark, core_mark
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

    Each further core has a mark of its own. With a `baseline`, those who joined and left are
    marked too. A scene that goes on to one of the `views` need not be `budgeted`, since the view
    picks its nodes.
    """
    graph, problem = result.graph, result.problem
    cores, in_a_core = result.cores, result.core_of > 0
    layers: list[tuple[Selection, Mark]] = [(result.p_core, Mark.REMOVED)]
    layers += [(core.members, core_mark(number)) for number, core in enumerate(cores, 1)]
    if baseline is not None:
        layers.append((result.members & ~baseline.members, Mark.JOINED))
        layers.append((baseline.members & ~in_a_core, Mark.LEFT))
    layers += [(list(problem.keep), Mark.KEPT), (list(problem.ban), Mark.BANNED)]
    legend = {Mark.MEMBER: "member"}
    sets = {"in the core": result.members}
    if len(cores) > 1:
        sets = {f"in core {number}": core.members for number, core in enumerate(cores, 1)}
        legend = {core_mark(core.number): core.title for core in named_cores(result)}
        legend.pop(Mark.LATER_CORE, None)
    if core_only:
        layers.append((~in_a_core, Mark.HIDDEN))
    else:
        legend[Mark.PEELED] = f"lost to the {problem.p}-core"
        legend[Mark.REMOVED] = Mark.REMOVED.value.legend

    wanted = ("the core", in_a_core) if core_only else (f"the {problem.p}-core", result.p_core)
    drawn, note = ~graph.mask([]), ""
    if budgeted:
        centre = [] if focus is None else [focus]
        drawn, note = drawn_part(graph, *wanted, centre=centre, alone=core_only)
    spotlight = () if selected is None else (selected,)
    codes = paint(graph, Mark.PEELED, layers)
    rule = Rule(problem.p, problem.n, sets)
    return Scene(graph, positions, drawn, codes, note, legend, spotlight, rule=rule)
