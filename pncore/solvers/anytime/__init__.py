"""Refine and Exact, the solvers that have a valid set and a bound whenever they are stopped.

`refine` runs for a budget of work, which a `scheduler` divides between local search and branch and
bound. `exact` goes on from there until it has a proof, with tighter bounds from the `background`.
"""
