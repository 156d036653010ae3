"""Standard output and error where they are redirected, and so use the system's code page."""

import codecs
import io
import sys
import unicodedata

from cablespec.support.text import display_width

# Signs that cablespec prints and cp932 lacks, as Japanese software writes them.
_STAND_INS = {
    "·": "・",
    "²": "^2",
    "³": "^3",
    "–": "-",
    "—": "-",
    "≈": "≒",
    "≤": "≦",
    "≥": "≧",
    "Ł": "L",
    "ł": "l",
    "Ø": "φ",
    "ø": "φ",
    "ß": "ss",
}
_NEAREST, _ESCAPES = "cablespec-nearest", "cablespec-escapes"


def _unwritable(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return error.object[error.start : error.end], error.end


def _nearest(error: UnicodeError) -> tuple[str, int]:
    text, end = _unwritable(error)
    letters = unicodedata.normalize("NFKD", "".join(_STAND_INS.get(it, it) for it in text))
    bare = "".join(it for it in letters if not unicodedata.combining(it))
    encoding = getattr(error, "encoding", "ascii")
    return bare.encode(encoding, errors="replace").decode(encoding), end


def _escapes(error: UnicodeError) -> tuple[str, int]:
    text, end = _unwritable(error)
    codes = map(ord, text)
    return "".join(f"\\u{it:04x}" if it < 0x10000 else f"\\U{it:08x}" for it in codes), end


def prepare_streams() -> None:
    """cp932 stays, since Japanese Windows' own tools expect it. One with no Japanese gives way."""
    codecs.register_error(_NEAREST, _nearest)
    codecs.register_error(_ESCAPES, _escapes)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            holds_japanese = bool("軸".encode(stream.encoding, errors="ignore"))
            stream.reconfigure(encoding=None if holds_japanese else "utf-8", errors=_NEAREST)


def escaped(text: str) -> str:
    """For a cable file, which must read back whole: \\uXXXX for what the stream cannot hold."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, errors=_ESCAPES).decode(encoding)


def as_written(text: str) -> str:
    """With the stand-ins that the stream will write, which a table must know to line up."""
    if text.isascii() or _is_unicode():
        return text
    return text.encode(sys.stdout.encoding, errors=_NEAREST).decode(sys.stdout.encoding)


def width_of(text: str) -> int:
    """In a code page, Ω and ± take two bytes, and so two cells."""
    return display_width(text) if _is_unicode() else len(text.encode(sys.stdout.encoding))


def _is_unicode() -> bool:
    return (sys.stdout.encoding or "utf").lower().startswith("utf")
