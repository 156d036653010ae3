"""Document numbers that are never used twice, even after an old backup is put back.

The register forgets what was issued after a backup. The files in the output folder do not, nor
does a note of the last number that is kept beside the catalogue.
"""

import re
from contextlib import suppress
from pathlib import Path

from cablespec.model.company import Company
from cablespec.model.issued import IssuedDocument
from cablespec.sheets.views.sheet import document_number
from cablespec.store.catalogue import Catalogue
from cablespec.store.transaction import Transaction
from cablespec.support.files import safe_stem, write_whole
from cablespec.support.problems import CablespecError
from cablespec.support.text import fold

DIGITS = 5


def last_in_folder(folder: Path, prefix: str) -> int:
    """The highest serial among the files whose document number starts with `prefix`."""
    pattern = re.compile(rf"{re.escape(safe_stem(prefix + '0')[:-1])}(\d{{{DIGITS},9}})_.*", re.I)
    matches = (pattern.fullmatch(path.name) for path in folder.glob("*.pdf"))
    return max((int(match[1]) for match in matches if match), default=0)


def may_be_given_here(number: str, its_id: int) -> bool:
    """One that was, under whatever prefix, never passes its id."""
    return 0 < _serial_in(fold(number)) <= its_id


def _serial_in(folded_number: str) -> int:
    match = re.search(rf"(?<![0-9])[0-9]{{{DIGITS},9}}$", folded_number)
    return int(match[0]) if match else 0


class LastNumber:
    """The note beside a catalogue. It is a safeguard, so trouble with it stops no issue."""

    def __init__(self, catalogue: Path, identity: str, of: str = "issued") -> None:
        self._path, self._identity = Path(f"{catalogue}-{of}"), identity

    def read(self) -> int:
        with suppress(OSError, ValueError):
            identity, serial = self._path.read_text(encoding="ascii").split()
            if identity == self._identity:
                return int(serial)
        return 0

    def write(self, serial: int) -> None:
        with suppress(CablespecError):
            write_whole(self._path, f"{self._identity} {serial}\n".encode())


def next_request_id(catalogue: Catalogue, transaction: Transaction) -> int:
    """Never one that somebody may have been asked to approve before a backup was put back."""
    last = LastNumber(catalogue.path, transaction.identity, "requested")
    request_id = max(transaction.requests.last_id(), last.read()) + 1
    last.write(request_id)
    return request_id


class Numbering:
    """Gives out ids and numbers within one transaction, for documents of any kind."""

    def __init__(
        self, catalogue: Catalogue, transaction: Transaction, company: Company, folder: Path | None
    ) -> None:
        self._transaction, self._folder = transaction, folder
        self._prefix = document_number(company, "SP", "")
        self._last = LastNumber(catalogue.path, transaction.identity)

    def next(self) -> tuple[int, str]:
        """A contract's later revisions take ids but no numbers, so an id may run ahead."""
        used = self._transaction.used_document_numbers()
        in_folder = last_in_folder(self._folder, self._prefix) if self._folder else 0
        serials = (self._serial_of(number, its_id) for number, its_id in used.items())
        serial = max(*serials, self._last.read(), in_folder) + 1
        return max(serial, self._transaction.next_document_id()), self._number(serial)

    def record(self, document: IssuedDocument, pdf: bytes) -> None:
        self._transaction.add_document(document, pdf)
        serial = self._serial_of(fold(document.document_number), document.id)
        self._last.write(max(serial, self._last.read()))

    def _number(self, serial: int) -> str:
        return f"{self._prefix}{serial:0{DIGITS}d}"

    def _serial_of(self, folded_number: str, its_id: int) -> int:
        """0 for a number that was carried on from before cablespec, unless it has our form."""
        serial = _serial_in(folded_number)
        has_our_form = serial < 10**DIGITS and folded_number == fold(self._number(serial))
        return serial if has_our_form or may_be_given_here(folded_number, its_id) else 0
