"""Read the files that list nodes and edges in a syntax of their own.

NetworkX's readers lose the order of the edges, which the conflict rules need, merge or refuse a
pair's second edge, and give no line numbers.
"""
