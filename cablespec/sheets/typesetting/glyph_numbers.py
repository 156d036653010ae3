"""Making a cut font's character ids equal to its glyph numbers.

Noto Sans CJK is a CID-keyed CFF font. Cutting it renumbers the glyphs and keeps their old ids in
the font's charset, while WeasyPrint writes glyph numbers where a PDF wants ids. Viewers that
consult the charset, such as Ghostscript and MuPDF, then draw other glyphs.
"""

import io
import struct
from typing import Any

from fontTools.ttLib import TTFont
from fontTools.ttLib.tables.DefaultTable import DefaultTable

_CFF = "CFF "
_RANGES_FORMAT = 2


def with_ids_as_glyph_numbers(content: bytes) -> bytes:
    """The font with only its charset rewritten; as it is, where that would change nothing."""
    font = TTFont(io.BytesIO(content), recalcTimestamp=False, recalcBBoxes=False)
    if _CFF not in font:
        return content
    table, top = font.reader[_CFF], font[_CFF].cff.topDictIndex[0]
    if not hasattr(top, "ROS") or _is_in_order(top):
        return content
    # One range, from id 1 over every glyph. A cut font has a space and digits, which take two
    # ranges, so this fits where the old charset was and nothing else has to move.
    charset = struct.pack(">BHH", _RANGES_FORMAT, 1, top.numGlyphs - 2)
    start = top.rawDict["charset"]
    font[_CFF] = DefaultTable(_CFF)
    font[_CFF].data = table[:start] + charset + table[start + len(charset) :]
    output = io.BytesIO()
    font.save(output, reorderTables=False)
    return output.getvalue()


def _is_in_order(top: Any) -> bool:
    return all(name == f"cid{number:05d}" for number, name in enumerate(top.charset[1:], 1))
