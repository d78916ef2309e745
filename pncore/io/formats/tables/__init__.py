"""Read the files that hold rows and columns."""
