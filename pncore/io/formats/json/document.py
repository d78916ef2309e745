"""Decode JSON within the limits, and turn its records into text."""

import json
import re
from typing import Any

import numpy as np

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import as_text
from pncore.io.log import Log
from pncore.io.table import Column, EdgeTable, require_small_table, texts

_NESTED_FIELDS = ("data", "attributes", "metadata", "properties")
_NOT_BRACKETS = bytes(set(range(256)) - set(b'[]{}"'))
_NEXT = re.compile(r"\S")
_BLOCK_BYTES = 1 << 22


def decode(content: bytes, log: Log) -> Any:
    """Decode one document, or a list of them if there is one on each line."""
    _require_shallow(content[:_BLOCK_BYTES])
    log.budget.require(limits.RECORDS, content.count(b"{") + content.count(b"["), "records")
    log.budget.require(limits.TOKENS, content.count(b",") + content.count(b"\n"), "values")
    if len(content) > _BLOCK_BYTES:
        _require_shallow(content)
    text, decoder, documents, place = content.decode(), json.JSONDecoder(strict=False), [], 0
    try:
        while found := _NEXT.search(text, place):
            document, place = decoder.raw_decode(text, found.start())
            documents.append(document)
            if len(documents) > 1 and not isinstance(document, dict | list):
                raise json.JSONDecodeError("Extra data", text, found.start())
    except json.JSONDecodeError as error:
        raise PncoreError(f"The JSON is broken at line {error.lineno}: {error.msg}.") from None
    except RecursionError:
        raise PncoreError("The JSON is nested too deeply.") from None
    except ValueError as error:
        raise PncoreError(f"The JSON is broken: {error}.") from None
    log.unit = "edge"
    lone_record = len(documents) == 1 and has(documents[0], "source", "target")
    return documents[0] if len(documents) == 1 and not lone_record else documents


def _require_shallow(content: bytes) -> None:
    brackets = content.replace(b"\\\\", b"").replace(b'\\"', b"").translate(None, _NOT_BRACKETS)
    marks = np.frombuffer(brackets, np.uint8)
    marks = marks[~np.logical_xor.accumulate(marks == ord('"'))]
    opens = (marks == ord("[")) | (marks == ord("{"))
    steps = opens.astype(np.int8) - ((marks == ord("]")) | (marks == ord("}")))
    limits.require_shallow(int(np.cumsum(steps, dtype=np.int32).max(initial=0)))


def has(item: Any, *keys: str) -> bool:
    return isinstance(item, dict) and all(key in item for key in keys)


def listed(item: Any, key: str) -> list[Any]:
    """Return the list under a key, or else an empty one."""
    return item[key] if has(item, key) and isinstance(item[key], list) else []


def flat(item: Any) -> dict[str, str]:
    """Return a node's or an edge's fields as text."""
    if isinstance(item, list):
        fields = dict(zip(("source", "target", "weight", "time"), item, strict=False))
        is_nested = isinstance(fields.get("weight"), dict)
        item = {**fields, **fields.pop("weight")} if is_nested else fields
    if not isinstance(item, dict):
        return {"id": as_text(item)}
    found = {}
    for key, value in item.items():
        if type(value) is str:
            found[key] = value
        elif isinstance(value, dict) and key in _NESTED_FIELDS:
            found |= flat(value)
        elif isinstance(value, list):
            found[key] = ", ".join(map(as_text, value))
        else:  # D3 replaces an edge's ends by the nodes themselves
            found[key] = as_text(value["id"] if has(value, "id") else value)
    return found


def records_table(records: list[dict[str, str]], log: Log) -> EdgeTable:
    names = list(dict.fromkeys(name for record in records for name in record))
    require_small_table(len(records), len(names))
    log.budget.require(limits.CELLS, len(records) * len(names), "cells")
    columns = [Column(name, texts(r.get(name, "").strip() for r in records)) for name in names]
    return EdgeTable("json", columns, np.arange(len(records)) + 1)
