"""Whether this machine can do everything, and the cure where it cannot."""

import importlib.util
import os
import re
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from cablespec.support.problems import CablespecError
from cablespec.support.text import counted

# Folders that a service keeps in step between computers.
_SYNCHRONISED = re.compile(
    r"(OneDrive|Dropbox|Google ?Drive|iCloud ?Drive|Nextcloud|ownCloud)([ -].*)?"
    r"|My Drive|Shared drives|マイドライブ|共有ドライブ|Mobile Documents|CloudStorage|Box( Sync)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Diagnosis:
    """A `warning` is ok for now, but a risk."""

    subject: str
    ok: bool
    detail: str
    warning: bool = False


def diagnose(database: Path | None) -> list[Diagnosis]:
    checks: dict[str, Callable[[], str]] = {
        "fonts": _fonts,
        "pango": _pango,
        "database": lambda: _database(database),
        "touchstone": _touchstone,
    }
    found = []
    for subject, run in checks.items():
        try:
            found.append(Diagnosis(subject, True, run()))
        except CablespecError as error:
            found.append(Diagnosis(subject, False, str(error)))
        except ImportError as error:
            cure = "install cablespec again with pip"
            found.append(Diagnosis(subject, False, f"{error.name} is missing; {cure}"))
    if database and (folder := _synchronised_folder(database)):
        detail = (
            f"the catalogue is in {folder}, a synchronised folder. Locks do not cross such a "
            "service, so work can be lost; move it to a local folder or a network share"
        )
        found.append(Diagnosis("sync", True, detail, warning=True))
    return found


def _synchronised_folder(database: Path) -> Path | None:
    # Windows names OneDrive's folders in these, whatever they are called.
    variables = ("OneDrive", "OneDriveCommercial", "OneDriveConsumer")
    named = {Path(value).resolve() for name in variables if (value := os.environ.get(name))}
    for folder in database.resolve().parents:
        if folder in named or _SYNCHRONISED.fullmatch(folder.name):
            return folder
    return None


def _fonts() -> str:
    from cablespec.sheets.typesetting.fonts import cut_fonts

    cut_fonts("特性インピーダンス Ω ł", italic=True)
    return "Noto Sans CJK JP and Noto Sans are installed with cablespec"


def _pango() -> str:
    from cablespec.sheets.typesetting.fonts import cut_fonts
    from cablespec.sheets.typesetting.html import Page
    from cablespec.sheets.typesetting.pdf import Typesetter, load_weasyprint

    page = Page("<p style=\"font-family: 'Cablespec Sans'\">123</p>", (), "", "")
    typesetter = Typesetter(cut_fonts(page.text))
    typesetter.write(typesetter.lay_out(page))
    return f"Pango loads, and WeasyPrint {load_weasyprint().__version__} makes a PDF"


def _database(path: Path | None) -> str:
    if path is None:
        return "none here, so the starter catalogue is used; `cablespec init` makes your own"
    from cablespec.store.catalogue import Catalogue

    catalogue = Catalogue.open(path)
    catalogue.verify()
    snapshot = catalogue.snapshot()
    for cable in snapshot.cables.values():
        snapshot.construction(cable)
    return " ".join(
        [f"{path} is sound, with {counted(len(snapshot.cables), 'cable')}.", *catalogue.notices]
    )


def _touchstone() -> str:
    if importlib.util.find_spec("skrf"):
        return "scikit-rf is installed"
    return 'optional, and not installed; to write .s2p files run `pip install ".[rf]"`'
