"""Cut text into a grid of cells, and find the header and the rows in such a grid."""
