"""Read the layouts that a grid of cells can have besides that of an edge list.

They serve text, workbooks and DataFrames alike. `choice` tries each in turn.
"""
