"""Seeded synthetic networks. Every generator ends after a fixed number of passes."""

from pncore.generators.factions import planted_factions
from pncore.generators.lfr_graph import lfr
from pncore.generators.negatives import inject_negatives

__all__ = ["inject_negatives", "lfr", "planted_factions"]
