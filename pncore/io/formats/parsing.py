"""Parse a file or an object into a table of edges, with the parser of its format."""

from typing import Any

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.memory.objects import object_table
from pncore.io.formats.node_tables import tables_beside
from pncore.io.formats.recognition import binary_format, text_format
from pncore.io.formats.registry import FORMATS
from pncore.io.log import Log
from pncore.io.options import ReadOptions
from pncore.io.sources.decoding import to_utf8
from pncore.io.sources.files import File
from pncore.io.table import EdgeTable


def parse(source: Any, options: ReadOptions, log: Log) -> list[EdgeTable]:
    """Return the table of a file or an object, or two if a workbook has a sheet for each sign."""
    if not isinstance(source, File):
        return [object_table(source, options, log)]
    log.budget = limits.Budget(source.packed_bytes)
    content, format = source.content, binary_format(source)
    if format is None:
        content = to_utf8(content, options.encoding, log)
        if not content or content.isspace():
            raise PncoreError("The file is empty.")
        format = FORMATS[options.format] if options.format else text_format(content, source.suffix)
    # A layout without a parser of its own is found in plain text.
    parser = getattr(format.module, "parse", None) or FORMATS["edges"].module.parse
    found = parser(content, options, log)
    tables = found if isinstance(found, list) else [found]
    tables[0].node_tables += tables_beside(source.beside, log)
    return tables
