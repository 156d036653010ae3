"""Installing Windows wheels from any system."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]

# pip judges markers by this machine, so what Windows alone needs is named here.
_WINDOWS_ONLY = ("colorama", "tzdata", "plutoprint")


def run(*command: object, **options: object) -> None:
    subprocess.run([str(it) for it in command], check=True, **options)  # type: ignore[call-overload]


def pip(*arguments: object) -> None:
    run(sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check", *arguments)


def for_windows(python_version: str) -> tuple[str, ...]:
    return "--platform", "win_amd64", "--python-version", python_version, "--only-binary", ":all:"


def install_for_windows(site: Path, python_version: str, *requirements: object) -> None:
    options = ("--no-compile", "--target", site, "--constraint", ROOT / "constraints.txt")
    pip("install", *options, *for_windows(python_version), *requirements, *_WINDOWS_ONLY)
