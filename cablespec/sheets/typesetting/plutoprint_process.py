"""The process in which PlutoPrint runs, so that a crash in its native code costs one document.

It is run as a script, and imports nothing of cablespec, to start quickly. Each request is HTML
with its fonts by URL; each answer is a PDF, with the URLs that were refused.
"""

import io
import os
import pickle
import signal
import sys
from typing import Any

# Cairo would stamp each PDF with the time.
_FIXED_DATE = "2000-01-01T00:00:00Z"


def _typeset(html: str, fonts: dict[str, bytes]) -> tuple[bytes, list[str]]:
    import plutoprint

    refused = []

    class OnlyFonts(plutoprint.ResourceFetcher):  # type: ignore[misc]
        def fetch_url(self, url: str) -> Any:
            if url not in fonts:
                refused.append(url)
            return plutoprint.ResourceData(fonts.get(url, b""))

    book = plutoprint.Book()
    book.custom_resource_fetcher = OnlyFonts()
    book.load_html(html)
    book.set_metadata(plutoprint.PDF_METADATA_CREATION_DATE, _FIXED_DATE)
    output = io.BytesIO()
    book.write_to_pdf_stream(output)
    return output.getvalue(), refused


def _serve() -> None:
    # Ctrl-C is for the parent, whose end closes the pipe.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Whatever native code prints must not get among the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    requests = sys.stdin.buffer
    sys.path[:] = pickle.load(requests)
    while requests.peek(1):  # type: ignore[union-attr]
        pickle.dump(_typeset(*pickle.load(requests)), answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
