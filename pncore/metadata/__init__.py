"""What travels beside a graph: the nodes' attributes and names, the edges' times, and saved work.

A `SignedGraph` holds only labels and edges, because results are cached by its content for all
users. `annotated` attaches the rest to it.
"""
