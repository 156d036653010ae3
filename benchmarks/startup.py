"""Start-up beside another installation: python -m benchmarks.startup OTHER/bin/python"""

import os
import subprocess
import sys
import tempfile
import time

from benchmarks.common import print_heading, report

ROUNDS = 15


def seconds(python: str, folder: str, arguments: str, language: str) -> float:
    start = time.perf_counter()
    subprocess.run(
        [python, "-m", "cablespec", *arguments.split()],
        cwd=folder,
        # With compiled bytecode, as after pip install.
        env=os.environ | {"CABLESPEC_LANG": language, "PYTHONDONTWRITEBYTECODE": ""},
        capture_output=True,
        check=True,
    )
    return time.perf_counter() - start


if __name__ == "__main__":
    print_heading()
    with tempfile.TemporaryDirectory() as theirs, tempfile.TemporaryDirectory() as ours:
        sides = [(sys.argv[1], theirs), (sys.executable, ours)]
        for side in sides:
            seconds(*side, "init", "en")
        for arguments in ("--help", "list", "calc 5D-2V"):
            # In turns, and the best of each, so that the machine's moods fall on both alike.
            rounds = [[seconds(*side, arguments, "ja") for side in sides] for _ in range(ROUNDS)]
            other, own = map(min, zip(*rounds, strict=True))
            report(
                f"`{arguments}`, in Japanese",
                f"{own:.2f} s, {own / other:.2f} of {other:.2f} s",
                "1.1",
            )
