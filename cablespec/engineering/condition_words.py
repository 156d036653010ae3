"""The usual words of a limit's condition, such as AC 1分間, in either language."""

import re
import unicodedata

_NUMBER = r"(?<![\d.])\d+(?:\.\d+)?"
# What a condition can speak of, each once. Stored text is matched as it is, full-width too.
_TOPICS = {
    "current": r"(?<![a-z])[ADＡＤ]\.?[CＣ]\.?(?![a-z])|交流|直流",
    "duration": rf"(?:for )?{_NUMBER} ?(?:[分秒]間?|時間"
    r"|(?:minute|min|second|sec|hour|s|h)s?\b\.?)",
    "temperature": rf"(?:\bat |@ ?)?[-+−]?{_NUMBER} ?(?:± ?[\d.]+ ?)?(?:°C|℃)(?:において|にて|時)?"
    "|常温|室温|(?:at )?room temperature",
    "frequency": rf"{_NUMBER}(?:/\d+)? ?k?Hz",
    "medium": r"[空水]中|\bin (?:air|water)",
    "measure": r"(?<![a-z])r\.?m\.?s\.?|実効値",
    "outcome": r"に?耐えること|で?異常(?:なし|なきこと|のないこと|がないこと)|no breakdown",
}
# A pattern for either language, then its Japanese and its English.
_WORDINGS = (
    (r"a\.?c\.?|交流", "AC", "AC"),
    (r"d\.?c\.?|直流", "DC", "DC"),
    (r"(?:for )?([\d.]+) ?(?:分間?|min\w*\.?)", r"\1 分間", r"\1 min"),
    (r"(?:for )?([\d.]+) ?(?:秒間?|s\w*\.?)", r"\1 秒間", r"\1 s"),
    (r"(?:at |@ ?)?([-+]?[\d.]+) ?°C\w*", r"\1 °C", r"\1 °C"),
    ("空中|in air", "空中", "in air"),
    ("水中|in water", "水中", "in water"),
    (r"r\.?m\.?s\.?|実効値", "実効値", "rms"),
    ("に?耐えること|で?異常.+|no breakdown", "異常のないこと", "no breakdown"),
)
_JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


def condition_over(stored: str, typed: str, language: str) -> str:
    """Each typed part replaces the stored one on its topic, in the stored text's language."""
    is_japanese = language == "ja" or bool(_JAPANESE.search(stored))
    gap = " " if is_japanese else ", "
    for topic, pattern in _TOPICS.items():
        if not (new := re.search(pattern, typed, re.IGNORECASE)):
            continue
        typed = typed.replace(new[0], " ")
        part = _worded(new[0], is_japanese)
        old = re.search(pattern, stored, re.IGNORECASE)
        if old and _worded(old[0], is_japanese) != part:
            stored = stored[: old.start()] + part + stored[old.end() :]
        elif not old:
            stored = gap.join([part, stored] if topic == "current" else [stored, part])
    rest = " ".join(word for word in typed.split() if word not in stored and word != ",")
    return gap.join(filter(None, [stored, rest]))


def condition_in_english(typed: str) -> str:
    """AC 1分間 is "AC, 1 min". One with any other Japanese is never half translated, and stays."""
    topics = re.compile("|".join(_TOPICS.values()), re.IGNORECASE)
    english = ", ".join(_worded(part, is_japanese=False) for part in topics.findall(typed))
    is_whole = not topics.sub("", typed).strip(" ,、・/") and not _JAPANESE.search(english)
    return english if is_whole and _JAPANESE.search(typed) else typed


def _worded(part: str, is_japanese: bool) -> str:
    for pattern, japanese, english in _WORDINGS:
        if match := re.fullmatch(pattern, unicodedata.normalize("NFKC", part), re.IGNORECASE):
            return match.expand(japanese if is_japanese else english)
    return part
