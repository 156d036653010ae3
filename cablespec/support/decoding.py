"""The one place where a user's file becomes bytes, and bytes become text."""

import codecs
import re
from pathlib import Path

from cablespec.support import ceilings
from cablespec.support.files import file_error
from cablespec.support.problems import CablespecError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_CURE = "save it as UTF-8, or name its encoding with --encoding"

_LETTER = "[À-ÖØ-öø-ÿŒœ]"
# What stands between ASCII characters in Western text: a few letters, or a sign or two.
_WESTERN_RUN = re.compile(
    rf"\xa0?(?:[“‘„«¿¡]?{_LETTER}{{0,2}}|[°±µ×²³¼½¾–—€£¥®™©§·•…º])[\xa0”’“»]?"
)
# Western bytes read as cp932 give private-use codes, stray half-width kana and kanji inside words.
_ODD_JAPANESE = re.compile(
    "[\x80-\x9f\ue000-\uf8ff]|(?<![｡-ﾟ])[｡-ﾟ](?![｡-ﾟ])|(?<=[a-z])[一-鿿]|[一-鿿](?=[a-z])"
)


def read_bytes(path: Path, most: int = ceilings.FILE_BYTES) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(most + 1)
    except OSError as error:
        raise file_error(path, "read", error) from None
    if len(content) > most:
        raise CablespecError(
            f"{path}: larger than the limit of {most // 10**6} MB; make it smaller"
        )
    return content


def read_text(path: Path, encoding: str | None = None) -> str:
    """UTF-8, UTF-16, cp932 or cp1252, with every line ending as a line feed."""
    content = read_bytes(path)
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = marked or encoding or _detect(content, path)
    try:
        text = content.decode(encoding)
    except LookupError:
        raise CablespecError(f'no encoding "{encoding}"; use utf-8, cp932 or cp1252') from None
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise CablespecError(f"{path}, line {line}: not {encoding} text; {_CURE}") from None
    # A second mark comes from joining files, and Ctrl-Z ends those of old Windows programs.
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise CablespecError(f"{path}: not a text file; {_CURE}")
    return re.sub("\r\r?\n?", "\n", text)


def _decoded(content: bytes, encoding: str) -> str | None:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return None


def _detect(content: bytes, path: Path) -> str:
    """Detectors take short Japanese files for Western ones, so both readings are weighed here."""
    even, odd = content[:2000:2].count(0), content[1:2000:2].count(0)
    if max(even, odd) > len(content[:2000]) / 10:
        return "utf-16-be" if even > odd else "utf-16-le"
    if _decoded(content, "utf-8") is not None:
        return "utf-8"
    lines = content.split(b"\n")
    if any(len(text) < len(line) - 5 for line in lines if (text := _decoded(line, "utf-8"))):
        # Mostly UTF-8 with a damaged line: decoding names that line.
        return "utf-8"
    japanese, western = _decoded(content, "cp932"), _decoded(content, "cp1252")
    if japanese is None and western is None:
        raise CablespecError(f"{path}: its text is in no encoding that cablespec detects; {_CURE}")
    if western is None:
        return "cp932"
    runs = re.findall("[^\0-\x7f]+", western)
    western_oddities = sum(not _WESTERN_RUN.fullmatch(run) for run in runs)
    if japanese is None:
        if western_oddities > len(runs) / 2:
            raise CablespecError(f"{path}: its text is neither cp932 nor cp1252; {_CURE}")
        return "cp1252"
    japanese_oddities = len(_ODD_JAPANESE.findall(japanese))
    # Accented letters pair up into the rare kanji of the second level, E0 to EA.
    kanji = re.findall("[一-鿿]", japanese)
    japanese_oddities += sum(0xE0 <= it.encode("cp932")[0] <= 0xEA for it in kanji)
    if japanese_oddities == western_oddities:
        raise CablespecError(f"{path}: could be Japanese (cp932) or Western (cp1252); {_CURE}")
    return "cp932" if japanese_oddities < western_oddities else "cp1252"
