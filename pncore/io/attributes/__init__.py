"""This package turns node tables into attributes: it finds each row's node, and a display name."""

from pncore.io.attributes.joining import attach

__all__ = ["attach"]
