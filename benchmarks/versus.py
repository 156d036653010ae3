"""Beside another installation: python -m benchmarks.versus OTHER/bin/python [start] [book]"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks import common
from benchmarks.common import print_heading, report

ROUNDS = 25

# The other installation makes the cables, so that both can read them.
_MAKE_CATALOGUE = """
import pathlib, runpy, sys
runpy.run_path(sys.argv[1])["catalogue_of"](pathlib.Path(), 200)
"""


def seconds(python: str, folder: str, arguments: str) -> float:
    start = time.perf_counter()
    subprocess.run(
        [python, "-m", "cablespec", *arguments.split()],
        cwd=folder,
        # With compiled bytecode, as after pip install.
        env=os.environ | {"CABLESPEC_LANG": "ja", "PYTHONDONTWRITEBYTECODE": ""},
        capture_output=True,
        check=True,
    )
    return time.perf_counter() - start


def compare(measure: str, own: float, other: float, target: str) -> None:
    report(measure, f"{own:.2f} s, {own / other:.2f} of {other:.2f} s", target)


def start(other_python: str) -> None:
    with tempfile.TemporaryDirectory() as theirs, tempfile.TemporaryDirectory() as ours:
        sides = [(sys.executable, ours), (other_python, theirs)]
        for side in sides:
            seconds(*side, "init")
        for arguments in ("--help", "list", "calc 5D-2V"):
            # In turns, and the best of each, so that the machine's moods fall on both alike.
            rounds = [[seconds(*side, arguments) for side in sides] for _ in range(ROUNDS)]
            own, other = map(min, zip(*rounds, strict=True))
            compare(f"`{arguments}`, in Japanese", own, other, "1.1")


def book(other_python: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(
            [other_python, "-c", _MAKE_CATALOGUE, common.__file__], cwd=folder, check=True
        )
        other = seconds(other_python, folder, "--db 200.db book --out other.pdf")
        # Upgrades the catalogue, outside the timing.
        seconds(sys.executable, folder, "--db 200.db list")
        own = seconds(sys.executable, folder, "--db 200.db book --out own.pdf --engine plutoprint")
        compare("Book of 200 cables with PlutoPrint", own, other, "0.2")


if __name__ == "__main__":
    parts = {part.__name__: part for part in (start, book)}
    print_heading()
    for name in sys.argv[2:] or parts:
        parts[name](str(Path(sys.argv[1]).absolute()))
