"""Turn a path, an upload or a download into UTF-8 bytes, through archives and encodings."""
