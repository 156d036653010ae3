"""Names that are likely one customer's, though `customer_key` tells them apart."""

import re
import unicodedata
from collections.abc import Iterable

from cablespec.model.customers import without_title
from cablespec.model.issued import titles_in, visible
from cablespec.support.text import fold

# Folding has made (株) of ㈱ and （株）.
_JAPANESE_FORM = re.compile(
    r"(株式|有限|合同|合資|合名)会社|(一般|公益)?(社団|財団)法人|\((株|有|同|資|名|社|財|一社|一財)\)"
    r"|^[株有]\)|\([株有]$"
)
_WESTERN_FORM = re.compile(
    r"(?<![a-z])(co|company|corp|corporation|inc|incorporated|ltd|limited|llc|plc|gmbh|ag|pte|pty"
    r"|k\.?k|s\.?a|b\.?v|the|and)(?![a-z])"
)
# What a hand or a keyboard takes one for the other: small kana, older kanji, and look-alikes.
_ALIKE = str.maketrans(
    "ァィゥェォッャュョヮヵヶヂヅ髙﨑嵜齋齊斎邊邉澤濱國會氣鐵廣榮藝眞德",
    "アイウエオツヤユヨワカケジズ高崎崎斉斉斉辺辺沢浜国会気鉄広栄芸真徳",
) | {code: code + 0x60 for code in range(ord("ぁ"), ord("ゖ") + 1)}
# In a shorter name, one character makes another firm, as in 東電 and 関電.
_SHORTEST_WITH_A_SLIP = 3
_DEPARTMENT = re.compile(r".+[部課室係]|.*(工場|支店|支社|営業所|事業所)")
_PERSONS_NAME = re.compile("[々ぁ-ゖ一-鿿\uf900-\ufaff]{1,3}")


def _without_legal_form(name: str) -> str:
    whole = fold(without_title(visible(name))[0])
    return _WESTERN_FORM.sub("", _JAPANESE_FORM.sub("", whole.replace("會", "会"))) or whole


def with_usual_letters(text: str) -> str:
    # Twice, as hiragana first becomes katakana.
    return text.translate(_ALIKE).translate(_ALIKE)


def _core(name: str) -> str:
    """Without its legal form and punctuation."""
    letters = with_usual_letters(_without_legal_form(name)).replace("ー", "")
    return "".join(letter for letter in letters if unicodedata.category(letter)[0] in "LN")


def _is_one_slip_apart(first: str, second: str) -> bool:
    """A character changed, added or left out, or two neighbours swapped."""
    while first and first[0] == second[:1]:
        first, second = first[1:], second[1:]
    while first and first[-1] == second[-1:]:
        first, second = first[:-1], second[:-1]
    return max(len(first), len(second)) <= 1 or (len(first) == 2 and first == second[::-1])


def _has_more_words(name: str, shorter_core: str) -> bool:
    """Such as a department, which may follow with no space."""
    words = name.split()
    if any(_core(" ".join(words[:count])) == shorter_core for count in range(1, len(words))):
        return True
    return bool(_DEPARTMENT.fullmatch(_core(name).removeprefix(shorter_core)))


def are_near_twins(first: str, second: str) -> bool:
    one, other = _core(first), _core(second)
    for name, core, shorter in ((first, one, other), (second, other, one)):
        if shorter and core.startswith(shorter) and _has_more_words(name, shorter):
            return True
    if max(len(one), len(other)) < _SHORTEST_WITH_A_SLIP:
        return bool(one) and one == other
    return _is_one_slip_apart(one, other)


def may_be_a_person(name: str) -> bool:
    """With no title, a family and a given name alone; or either or both after a department."""
    words = fold(visible(name)).split()
    if words[1:] and _DEPARTMENT.fullmatch(words[-2]) and not titles_in(name):
        return bool(_PERSONS_NAME.fullmatch(words[-1])) and not _DEPARTMENT.fullmatch(words[-1])
    if words[2:] and _DEPARTMENT.fullmatch(words[-3]) and not titles_in(name):
        return may_be_a_person(" ".join(words[-2:]))
    is_plain = _without_legal_form(name).split() == words and not _DEPARTMENT.fullmatch(name)
    return is_plain and len(words) == 2 and all(map(_PERSONS_NAME.fullmatch, words))


def names_two_firms(name: str) -> bool:
    return len(_JAPANESE_FORM.findall(fold(name))) > 1


def _pattern_of(name: str) -> str:
    """In Latin letters, only as whole words. A single character names nobody."""
    words = re.findall(r"\w+", _without_legal_form(name))
    # A text names the firm without the department that was typed after it.
    while words[1:] and _DEPARTMENT.fullmatch(words[-1]):
        words.pop()
    if len("".join(words)) < 2:
        return "(?!)"
    start = "(?<![a-z0-9])" if words[0][0].isascii() else ""
    end = "(?![a-z0-9])" if words[-1][-1].isascii() else ""
    return start + r"\W*(?:and\W+)?".join(words) + end


def is_named_in(name: str, text: str, rightful_names: Iterable[str]) -> bool:
    """With or without its legal form, but not as a part of a name that belongs there."""
    pattern, text = _pattern_of(name), fold(visible(text))
    if not re.search(pattern, text):
        return False
    for rightful in rightful_names:
        if re.search(pattern, fold(rightful)):
            text = re.sub(_pattern_of(rightful), "\n", text)
    return re.search(pattern, text) is not None
