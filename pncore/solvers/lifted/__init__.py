"""Upper bounds that are tighter than the model's own relaxation, for Exact's long runs.

That relaxation is weak where it can keep half of each of two hostile camps. *Lifting* adds a
variable for each edge, the product of its ends, in which stronger `inequalities` can be stated.
`tightening` solves a `linear` program with cuts from `cycles`, and then a `semidefinite` one.
"""
