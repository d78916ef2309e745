"""Analyses that build on graphs and on the solvers' results.

`timeline` follows the core through time, `structure` finds groups and balance, `certainty` finds
core numbers, `sweeps` compares many runs, and `lesson` serves the Learn page. `replay`,
`narration` and `explain` tell how one run went, and why a node is in or out.
"""
