"""Guess the legacy encoding of some text."""

import re
import unicodedata
from collections.abc import Callable

COMMON_ENCODINGS = (
    *("utf-8", "utf-16", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256"),
    *("cp850", "mac_roman", "koi8_r", "cp932", "euc_jp", "gb18030", "big5", "cp949"),
)
# Syllables without a doubled first consonant, and with at most a plain last one.
_PLAIN_HANGUL = re.compile("[ᄀᄂᄃᄅ-ᄇᄉᄋᄌᄎ-ᄒ][ᅡ-ᅵ][ᆨᆫᆯᆷᆸᆺᆻᆼ]?")
_LATIN = ("cp1252", "cp1250", "cp1254", "cp850", "mac_roman")
_ENOUGH_CHARACTERS = 6


def _between(low: bytes, high: bytes, code: bytes) -> bool:
    return len(code) == 2 and low <= code <= high


def _korean(code: bytes, character: str) -> float:
    is_plain = _PLAIN_HANGUL.fullmatch(unicodedata.normalize("NFD", character))
    is_hangul = _between(b"\xb0\xa1", b"\xc8\xfe", code) and code[1] > 0xA0
    return (1 if is_plain else 0.5) if is_hangul else 0


def _simplified_chinese(code: bytes, _: str) -> float:
    is_hanzi = _between(b"\xb0\xa1", b"\xf7\xfe", code) and code[1] > 0xA0
    return (1 if code[0] <= 0xD7 else 0.5) if is_hanzi else 0


def _traditional_chinese(code: bytes, _: str) -> float:
    return _between(b"\xa4\x40", b"\xc6\x7e", code)


def _shift_jis(code: bytes, _: str) -> float:
    return _between(b"\x81\x58", b"\x83\x96", code) or _between(b"\x88\x9f", b"\x98\x72", code)


def _euc_japanese(code: bytes, _: str) -> float:
    return _between(b"\xa4\xa1", b"\xa5\xf6", code) or _between(b"\xb0\xa1", b"\xcf\xd3", code)


# How ordinary a character is: each standard puts the everyday ones first. The earlier wins a tie.
_EAST_ASIAN: dict[str, Callable[[bytes, str], float]] = {
    "cp949": _korean,
    "gb18030": _simplified_chinese,
    "cp932": _shift_jis,
    "euc_jp": _euc_japanese,
    "big5": _traditional_chinese,
}


def guess_code_page(sample: bytes) -> str:
    """Name the likeliest encoding of a sample that is not UTF-8.

    Western text has a lone accent here and there, which is too little for a detector.
    """
    runs = re.findall(rb"[\x80-\xff]+", sample)
    if sum(map(len, runs)) < 1.5 * len(runs):
        return "cp1252"
    from charset_normalizer import from_bytes

    # No word in Latin letters is all accents.
    is_latin = sum(map(len, runs)) < 3 * len(runs)
    tried = [name for name in COMMON_ENCODINGS[2:] if is_latin or name not in _LATIN]
    best = from_bytes(sample, cp_isolation=tried).best()
    guess = best.encoding if best else "cp1252"
    # The detector goes by the words of a language. A list of names has too few for it.
    scores = {encoding: _ordinariness(sample, encoding) for encoding in _EAST_ASIAN}
    likeliest = max(scores, key=lambda encoding: scores[encoding][0])
    share, characters = scores[likeliest]
    is_plain = share > 0.85 and characters >= _ENOUGH_CHARACTERS
    return likeliest if is_plain or (guess in _EAST_ASIAN and share > 0.5) else guess


def _ordinariness(sample: bytes, encoding: str) -> tuple[float, int]:
    """The share of the distinct letters that are everyday ones, and their number."""
    text = sample.decode(encoding, errors="replace")
    letters = [c for c in set(text) if not c.isascii() and unicodedata.category(c)[0] not in "PZ"]
    if not letters or "\ufffd" in text[:-1]:
        return 0, 0
    score = _EAST_ASIAN[encoding]
    everyday = sum(score(letter.encode(encoding, "replace"), letter) for letter in letters)
    return everyday / len(letters), len(letters)
