"""The choices that shape a document. Light to import: the command line needs it for its help."""

import os
from enum import StrEnum


class Language(StrEnum):
    BOTH = "ja-en"
    JAPANESE = "ja"
    ENGLISH = "en"


class Engine(StrEnum):
    """What makes a PDF. `AUTO` is WeasyPrint where it loads, and else PlutoPrint."""

    AUTO = "auto"
    WEASYPRINT = "weasyprint"
    PLUTOPRINT = "plutoprint"


FORMATS = ("pdf", "html")


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    # Windows waits on at most 63 handles.
    return min(os.cpu_count() or 1, 60)
