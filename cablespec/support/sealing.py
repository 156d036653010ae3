"""Files that can tell whether they are still as cablespec wrote them, and so can be made again."""

import hashlib
import re
from pathlib import Path

from cablespec.support.files import file_error, move_aside, write_whole
from cablespec.support.messages import Message, msg

# Letters and digits only, which no format escapes. A writer puts it in a comment or in metadata.
BLANK_SEAL = "cablespecSeal" + "0" * 16

_SEAL = re.compile(rb"cablespecSeal[0-9a-f]{16}")


def sealed(content: bytes) -> bytes:
    """With a digest of the whole in place of its blank seal."""
    blank = _SEAL.sub(BLANK_SEAL.encode(), content, count=1)
    digest = hashlib.sha256(blank).hexdigest()[:16]
    return _SEAL.sub(f"cablespecSeal{digest}".encode(), blank, count=1)


def write_sealed(path: Path, content: bytes) -> list[Message]:
    """Replaces only a file whose seal holds; any other is moved aside. Returns warnings."""
    warnings = []
    try:
        old = path.read_bytes() if path.is_file() else b""
        if old and not (_SEAL.search(old) and sealed(old) == old):
            warnings.append(
                msg(
                    "{path} held something else, and is kept as {kept}",
                    path=path,
                    kept=move_aside(path),
                )
            )
    except OSError as error:
        raise file_error(path, "write", error) from None
    write_whole(path, sealed(content))
    return warnings
