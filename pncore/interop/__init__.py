"""Graphs and answers for other tools: pandas, NetworkX, pyvis, notebooks, files and reports.

Three modules know each kind of answer: `node_columns` gives its facts about each node,
`summaries` its sentences, and `drawings` its scene. The converters build on those, so a new kind
of answer is registered in just these three.
"""
