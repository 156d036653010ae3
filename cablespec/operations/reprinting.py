"""Writing an issued document again."""

from os import PathLike
from pathlib import Path

from cablespec.sheets.typesetting.repair import with_sound_fonts
from cablespec.store.catalogue import Catalogue
from cablespec.support.files import require_suffix, write_new


def reprint_document(
    catalogue: Catalogue, reference: int | str, out: str | PathLike[str], *, repair: bool = False
) -> list[str]:
    """Byte for byte, or with `repair` with its fonts mended. Returns warnings."""
    path = Path(out)
    require_suffix(path, ".pdf")
    original = catalogue.reprint(reference)
    sound = with_sound_fonts(original)
    write_new(path, sound if repair else original)
    if repair or sound == original:
        return []
    return [
        "this document was made by cablespec 0.1.0, and some viewers and printers show its text as "
        f"wrong characters; `cablespec reprint {reference} --repair --out FILE` mends its fonts "
        "and nothing else. Send the customer that copy"
    ]
