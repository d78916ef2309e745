"""What Learn computes: the valid sets of a tiny graph, the puzzles, and seeded exercises."""
