"""Read networks that are Python objects already."""
