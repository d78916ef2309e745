"""What the Learn page computes: the valid sets of a tiny graph, and the boards of its puzzles."""
