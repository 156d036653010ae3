"""Writing an issued document again."""

from os import PathLike
from pathlib import Path

from cablespec.sheets.typesetting.repair import with_sound_fonts
from cablespec.store.catalogue import Catalogue
from cablespec.support.files import require_suffix, write_new
from cablespec.support.messages import Message, msg


def reprint_document(
    catalogue: Catalogue, reference: int | str, out: str | PathLike[str], *, repair: bool = False
) -> list[Message]:
    """Write `reprint_bytes` to a file that holds no other document. Returns warnings."""
    path = Path(out)
    require_suffix(path, ".pdf")
    pdf, warnings = reprint_bytes(catalogue, reference, repair=repair)
    write_new(path, pdf)
    return warnings


def reprint_bytes(
    catalogue: Catalogue, reference: int | str, *, repair: bool = False
) -> tuple[bytes, list[Message]]:
    """The PDF byte for byte, or with `repair` with its fonts mended; and warnings."""
    original = catalogue.reprint(reference)
    sound = with_sound_fonts(original)
    reason = catalogue.withdrawal_reason(reference)
    void = [msg("this document was withdrawn: {reason}", reason=reason)] if reason else []
    if repair or sound == original:
        return sound, void
    return original, [
        *void,
        msg(
            "this document was made by cablespec 0.1.0, and some viewers and printers "
            "show its text as wrong characters; `cablespec reprint {reference} "
            "--repair --out FILE` mends its fonts and nothing else. Send the customer "
            "that copy",
            reference=reference,
        ),
    ]
