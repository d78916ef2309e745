"""Local search, which finds large valid sets and proves nothing.

`moves` draws one move after another. Each is made of `diving`, which rounds the relaxation, and of
runs of simulated `annealing`, whose temperatures `cooling` sets.
"""
