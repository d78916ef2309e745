"""Recode text in any encoding as UTF-8, which all later stages work on."""

import codecs
import itertools
import re
import unicodedata
from contextlib import suppress

from pncore.common.messages import advise
from pncore.errors import PncoreError
from pncore.io import limits
from pncore.io.guesses import Alternative
from pncore.io.log import Log, quoted
from pncore.io.report import ChoiceNeeded
from pncore.io.sources.code_pages import COMMON_ENCODINGS, guess_code_page

# The UTF-32 mark begins with that of UTF-16, so it comes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]+)""")
_CONTROL = re.compile(rb"[\x00\x02-\x08\x0e-\x1a]")
_FOREIGN_LINE = re.compile(rb"(?<![^\r\n])[^\r\n\x80-\xff]*+[\x80-\xff][^\r\n]*.?", re.DOTALL)
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_LABEL_END = re.compile(r'[\t\r\n,;"<>]')
_SAMPLE_BYTES, _MOST_OFFERED = 1 << 16, 3


def to_utf8(content: bytes, encoding: str | None, log: Log, code_page: str | None = None) -> bytes:
    """Recode text. An `encoding` always applies, and a `code_page` only in place of a guess."""
    encoding = encoding or _wide_encoding(content)
    if encoding:
        content = _recode(content, encoding)
        log.notes.append(f"Text in {encoding}.")
    # DOS ended a file with Ctrl-Z, and some programs pad with zeros.
    content = content.rstrip(b"\x1a\x00")
    limits.require_ordinary_text(content, log.budget)
    head = content[:_SAMPLE_BYTES]
    if len(_CONTROL.findall(head)) > max(len(head) / 20, 8):
        raise PncoreError("The file is not text, and not a workbook or archive that pncore knows.")
    if not content.isascii():
        # Files that were joined end to end have a mark at the start of each.
        content = content.replace(b"\n" + codecs.BOM_UTF8, b"\n")
        content = re.sub(rb"\A(?:\xef\xbb\xbf)++", b"", content, count=1)
        if not _is_utf8(content):
            content = _recode(content, code_page) if code_page else _from_code_page(content, log)
    return content


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # Without a mark, the zero bytes of digits and delimiters give UTF-16 away.
    head = content[:_SAMPLE_BYTES]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 8 and min(even, odd) < max(even, odd) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _recode(content: bytes, encoding: str) -> bytes:
    try:
        return content.decode(encoding).encode()
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = f"The text is not valid {encoding}, at about line {line}"
    except (LookupError, ValueError, TypeError):
        cause = f"There is no encoding {quoted(str(encoding))}"
    raise ChoiceNeeded(
        f"{cause}. " + advise("Choose another with {encoding}."), "encoding", COMMON_ENCODINGS
    )


def _is_utf8(content: bytes) -> bool:
    try:
        content.decode()
    except UnicodeDecodeError:
        return False
    return True


def _from_code_page(content: bytes, log: Log) -> bytes:
    declared = _DECLARED.match(content)
    if declared and not declared[1].lower().startswith(b"utf"):
        return _recode(content, declared[1].decode())
    foreign = len(content.translate(None, bytes(range(128))))
    log.budget.require(limits.TOKENS, foreign, "bytes that are not UTF-8")
    # Rows added in another program may be UTF-8, or the rest may be, but for a stray byte.
    patchy = content.decode(errors="surrogateescape")
    lines = itertools.islice(_FOREIGN_LINE.finditer(content), _SAMPLE_BYTES // 2)
    sample = b"".join(line[0] for line in lines)[:_SAMPLE_BYTES]
    wide = re.findall(r"[^\x00-\x7f]", sample.decode(errors="surrogateescape"))
    mostly_utf8 = sum("\udc80" <= character <= "\udcff" for character in wide) <= len(wide) / 2
    encoding = "cp1252" if mostly_utf8 else guess_code_page(sample)
    if encoding == "cp1252":
        text = _STRAY_BYTES.sub(lambda run: _decode(_as_bytes(run[0]), encoding), patchy)
    else:
        text = _decode(content, encoding)
    stray = _STRAY_BYTES.search(patchy)
    start = stray.start() if stray else 0
    around = _as_bytes(_LABEL_END.split(patchy[max(start - 20, 0) : start])[-1])
    around += _as_bytes(_LABEL_END.split(patchy[start : start + 20])[0])
    example = quoted(_decode(around, encoding))
    log.guess(
        "encoding",
        f"The text is in {encoding}",
        f"it is not UTF-8, and one label then reads {example}",
        *_other_code_pages(sample, around, encoding),
        warning=f"The text is not UTF-8, and was read as {encoding}. If {example} looks wrong, "
        + advise("choose another with {encoding}."),
    )
    return text.encode()


def _other_code_pages(sample: bytes, label: bytes, chosen: str) -> list[Alternative]:
    """Code pages that can read the sample, and that spell one of its labels in other letters."""
    spellings = {_decode(label, chosen): chosen}
    for encoding in COMMON_ENCODINGS[2:]:
        with suppress(UnicodeError):
            sample.decode(encoding)
            spelled = label.decode(encoding)
            if all(map(_is_in_one_script, spelled.split())):
                spellings.setdefault(spelled, encoding)
    others = list(spellings.items())[1 : 1 + _MOST_OFFERED]
    return [Alternative(f"{quoted(text)} ({name})", {"encoding": name}) for text, name in others]


def _is_in_one_script(word: str) -> bool:
    """Whether a word's foreign characters are letters, and Latin ones if any other letter is."""
    foreign = [character for character in word if not character.isascii()]
    if not re.search("[A-Za-z]", word):
        return all(map(str.isalpha, foreign))
    return all(unicodedata.name(character, "").startswith("LATIN") for character in foreign)


def _as_bytes(patchy: str) -> bytes:
    return patchy.encode(errors="surrogateescape")


def _decode(line: bytes, encoding: str) -> str:
    # Bytes that the code page lacks are spelled out, so that different labels stay different.
    return line.decode(encoding, errors="backslashreplace")
