"""Parse bytes into a table of edges. `registry` lists the formats, and `parsing` chooses one."""
