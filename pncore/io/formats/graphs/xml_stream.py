"""Read XML as a stream, for GraphML and GEXF. Entities are never expanded."""

from typing import NoReturn
from xml.parsers import expat

from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.formats.collector import Collector
from pncore.io.log import Log, quoted
from pncore.io.table import EdgeTable

Fields = dict[str, str]
_BLOCK_BYTES = 1 << 24


class XmlReader:
    """The base of the GraphML and GEXF readers, which is called as each element opens and closes.

    Both formats declare attributes with defaults, and then give values by the declared id.
    """

    root, title = "", ""

    def __init__(self, log: Log) -> None:
        self.log, self.collector, self.graphs = log, Collector(log), 0
        self.path: list[str] = []  # the open elements
        self.names: dict[str, Fields] = {"node": {}, "edge": {}}
        self.owners: tuple[str, ...] = ()  # whom the attribute being declared is for
        self._declared, self._skipped_lines = "", 0
        self._text: list[str] = []
        self._parser = expat.ParserCreate("utf-8")

    def start(self, tag: str, fields: Fields) -> None:
        """An element opens. `path` ends with its parent."""

    def end(self, tag: str) -> None:
        """An element closes. `path` ends with its parent."""

    def read(self, content: bytes) -> EdgeTable:
        self.log.budget.require(limits.TOKENS, content.count(b"<") + content.count(b"="), "tags")
        self._skipped_lines = content.count(b"\n", 0, max(content.find(b"<"), 0))
        parser, view = self._parser, memoryview(content.lstrip())
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.EntityDeclHandler = parser.SkippedEntityHandler = _refuse_entity
        parser.AttlistDeclHandler = _refuse_defaults
        try:
            for start in range(0, len(view), _BLOCK_BYTES):
                parser.Parse(view[start : start + _BLOCK_BYTES], False)
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            line, cause = error.lineno + self._skipped_lines, expat.ErrorString(error.code)
            raise PncoreError(f"The XML is broken at line {line}: {cause}.") from None
        if self.graphs > 1:
            self.log.warnings.append(
                f"The file holds {self.graphs} graphs, which were merged into one."
            )
        return self.collector.table(self.root)

    def _start(self, tag: str, fields: Fields) -> None:
        path = self.path
        if ":" in tag:
            tag = tag.rpartition(":")[2]
        if not path:
            if tag != self.root:
                raise PncoreError(f"This XML is {quoted(tag)}, and not {self.title}.")
        elif len(path) >= limits.MAX_NESTING:
            limits.require_shallow(len(path) + 1)
        else:
            self.start(tag, fields)
        path.append(tag)

    def _end(self, _: str) -> None:
        tag = self.path.pop()
        if tag == "default" and self.path[-1] in ("key", "attribute"):
            text = self.take_text()
            for owner in self.owners if text.strip() else ():
                self.collector.defaults[owner][self._declared] = text
        elif self.path:
            self.end(tag)

    def declare(self, key: str, name: str) -> None:
        self._declared = name
        for owner in self.owners:
            self.names[owner][key] = name
            limits.require_at_most(limits.MAX_COLUMNS, len(self.names[owner]), "attributes")

    def collect_text(self) -> None:
        self._text = []
        self._parser.CharacterDataHandler = self._text.append

    def take_text(self) -> str:
        self._parser.CharacterDataHandler = None
        text, self._text = "".join(self._text), []
        return text

    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._skipped_lines


def _refuse_entity(name: str, *_: object) -> NoReturn:
    raise PncoreError(f"The XML uses the entity {quoted(name)}. Entities are not expanded.")


def _refuse_defaults(element: str, _: str, __: str, default: str | None, ___: int) -> None:
    """A DTD's defaults would multiply with the elements, as entities do."""
    if default is not None:
        raise PncoreError(f"The XML has a DTD with defaults for {quoted(element)}. Remove the DTD.")
