"""Where data/, locale/, migrations/ and templates/ are: packed in a wheel, or atop a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = _PACKAGE / "packed" if (_PACKAGE / "packed").is_dir() else _PACKAGE.parent

DATA = _ROOT / "data"
MIGRATIONS = _ROOT / "migrations"
TEMPLATES = _ROOT / "templates"
LOCALE = _ROOT / "locale"
