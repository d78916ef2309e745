"""Circles, which are the smallest connected valid sets around a query.

`shrinking` leads the search. It finds sets by `swaps`, trims them by `pruning`, and bounds their
size by `branching`; Exact goes on with `proving`. All read only the query's `surroundings`.
"""
