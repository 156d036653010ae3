"""Recording that a customer's signed copy has come back, and having its scan again."""

import io
import logging
from datetime import date
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from cablespec.model.actions import Action
from cablespec.model.issued import IssuedDocument
from cablespec.model.receipts import Receipt
from cablespec.store.catalogue import Catalogue
from cablespec.store.transaction import Transaction
from cablespec.support import ceilings
from cablespec.support.decoding import Given, InputFile, input_file, read_bytes
from cablespec.support.files import require_suffix, safe_stem, write_new
from cablespec.support.messages import Message, msg, pattern, some_of
from cablespec.support.problems import CablespecError
from cablespec.support.quiet import quietly
from cablespec.support.typed_dates import read_date

# In both languages, since the file may be passed on.
_SIGNED = "受領 SIGNED"
# Viewers look no further for a PDF's mark.
_HEADER_BYTES = 1024

# Else pypdf's remarks on a scanner's oddities would be printed.
logging.getLogger("pypdf").addHandler(logging.NullHandler())


class Returned(NamedTuple):
    """`is_new` is false where all this was on record already."""

    document: IssuedDocument
    receipt: Receipt
    is_new: bool

    @property
    def message(self) -> Message:
        facts = {
            "number": self.document.document_number,
            "revision": self.document.revision_worded,
            "customer": self.document.customer,
            "date": self.receipt.date,
        }
        if self.is_new:
            return msg("{customer} returned {number}, {revision}, on {date}.", **facts)
        return msg(
            "It is on record already that {customer} returned {number}, {revision}, on {date}.",
            **facts,
        )


def record_receipt(
    catalogue: Catalogue,
    reference: int | str,
    *,
    returned_on: date | str | None = None,
    scan: Given | None = None,
    as_first: bool = False,
) -> Returned:
    """For good. A later receipt corrects the date or gives the scan, and leaves the other alone.

    The first is of today, unless it has a date. `as_first` refuses to correct one.
    """
    day = read_date(returned_on) if isinstance(returned_on, str) else returned_on
    pdf = None if scan is None else _read_scan(input_file(scan))
    with catalogue.change(Action("receipt")) as transaction:
        document = transaction.document(reference)
        if str(reference).strip() != str(document.id):
            _require_one_holder(transaction, document)
        earlier = transaction.receipts().get(document.id)
        if earlier and as_first:
            raise CablespecError(
                msg(
                    "{name} has recorded its return meanwhile, as of {date}. Record it again only "
                    "to correct that.",
                    name=earlier.by,
                    date=earlier.date,
                )
            )
        day = day or (earlier.date if earlier else date.today())
        _require_returnable(document, day)
        if pdf == _kept_scan(transaction, document):
            pdf = None
        if earlier and earlier.date == day and pdf is None:
            return Returned(document, earlier, is_new=False)
        transaction.add_receipt(document, day, pdf)
        return Returned(document, transaction.receipts()[document.id], is_new=True)


def _require_one_holder(transaction: Transaction, document: IssuedDocument) -> None:
    """A receipt is for good, so a number that several customers hold will not do."""
    copies = [
        pattern("{} ({})", copy.id, copy.customer)
        for copy in transaction.documents_numbered([document.document_number])
        if copy.revision == document.revision and copy.customer and not copy.withdrawal
    ]
    if len(copies) > 1:
        raise CablespecError(
            msg(
                "several customers hold {number}; name one copy by its id: {copies}",
                number=document.document_number,
                copies=some_of(copies, 10),
            )
        )


def _kept_scan(transaction: Transaction, document: IssuedDocument) -> bytes | None:
    try:
        return transaction.scan_of(document)
    except CablespecError:
        return None


def _require_returnable(document: IssuedDocument, day: date) -> None:
    if not document.customer:
        raise CablespecError(
            msg(
                "{number} is addressed to nobody, so nobody returns it; name its delivery to the "
                "customer, by that one's id",
                number=document.document_number,
            )
        )
    if document.withdrawal:
        raise CablespecError(
            msg(
                "document {id} was withdrawn on {date}, so its return is not recorded",
                id=document.id,
                date=document.withdrawal.date,
            )
        )
    if day > date.today():
        raise CablespecError(
            msg("{date} is in the future; give the day on which the copy came back", date=day)
        )
    if day < document.date:
        raise CablespecError(
            msg(
                "{date} is before the document was issued, on {issued}; give the day on which the "
                "copy came back",
                date=day,
                issued=document.date,
            )
        )


def _read_scan(file: InputFile) -> bytes:
    content = read_bytes(file, ceilings.SCAN_BYTES)
    if not _is_pdf(content):
        raise CablespecError(
            msg("{path}: not a PDF, or a damaged one; save the scan as a PDF again", path=file)
        )
    return content


def _is_pdf(content: bytes) -> bool:
    from pypdf import PdfReader
    from pypdf.errors import DependencyError

    if b"%PDF-" not in content[:_HEADER_BYTES]:
        return False
    try:
        with quietly():
            reader = PdfReader(io.BytesIO(content))
            return reader.is_encrypted or len(reader.pages) > 0
    except DependencyError:
        # Locked with AES, as office scanners offer.
        return True
    # pypdf raises errors of every type on a damaged file.
    except Exception:
        return False


def list_receipts(catalogue: Catalogue) -> dict[int, Receipt]:
    """By the id of the document."""
    with catalogue.reading() as transaction:
        return transaction.receipts()


def receipt_scan(catalogue: Catalogue, reference: int | str) -> tuple[str, bytes]:
    """A name for the file, and the last scan byte for byte."""
    with catalogue.reading() as transaction:
        document = transaction.document(reference)
        stems = map(safe_stem, (document.document_number, document.customer))
        name = "_".join([_SIGNED, *stems, f"rev{document.revision_label}.pdf"])
        return name, transaction.scan_of(document)


def write_receipt_scan(
    catalogue: Catalogue, reference: int | str, out: str | PathLike[str]
) -> Path:
    """To the file that is named, or into a folder; never over another document."""
    name, pdf = receipt_scan(catalogue, reference)
    path = Path(out, name) if Path(out).is_dir() else Path(out)
    require_suffix(path, ".pdf")
    write_new(path, pdf)
    return path
