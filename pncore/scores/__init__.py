"""The stage between a table and a graph: scores, and the choices that turn them into signs."""
