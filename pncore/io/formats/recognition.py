"""Recognise a file's format. The content decides; the name helps only where there is no mark."""

import re

from pncore.io.formats.registry import FORMATS, InputFormat
from pncore.io.formats.unsupported import refuse_known_binary, refuse_known_text
from pncore.io.sources.files import File

_COMMENTS = re.compile(rb"(\s+|[#%][^\r\n]*)*+")
_HEAD_BYTES = 1 << 16


def binary_format(file: File) -> InputFormat | None:
    """None for a file that may be text."""
    for format in FORMATS.values():
        if format.kind == "binary" and _fits(format, [file.content[:_HEAD_BYTES]], file.content):
            return format
    refuse_known_binary(file.content, file.name)
    return None


def text_format(content: bytes, suffix: str) -> InputFormat:
    head = content[:_HEAD_BYTES].lstrip()
    bare = _COMMENTS.sub(b"", head, count=1)
    formats = [format for format in FORMATS.values() if format.kind != "binary"]
    for format in formats:
        if format.opening and _fits(format, [head, bare], content):
            return format
    refuse_known_text(bare)
    return next((f for f in formats if suffix in f.suffixes), FORMATS["edges"])


def _fits(format: InputFormat, heads: list[bytes], content: bytes) -> bool:
    opens = any(re.match(format.opening, head, re.IGNORECASE | re.DOTALL) for head in heads)
    return opens and re.search(format.holds, content) is not None
