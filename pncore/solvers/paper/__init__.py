"""The paper's FBA, DFBA and FCA, and the peeling that they have in common.

Each removes one candidate after another, with its followers, until no node has too many foes.
`greedy` is that loop and `peeling` its state. FBA and DFBA choose by `follower_search`, and FCA by
the ball sizes of `hyperanf` and `balls`. All keep their candidates in a `ranking`.
"""
