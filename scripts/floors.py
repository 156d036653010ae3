"""Run the tests on the lowest versions that are declared: python -m scripts.floors [ARGUMENTS]

The arguments are pytest's. The environment is kept in ~/.cache/cablespec/floors.
"""

import subprocess
import sys

from packaging.requirements import Requirement

from scripts.wheels import RIGS, ROOT, pip, requirements_of_tests

RIG = RIGS / "floors"
PYTHON = RIG / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")


def at_its_floor(requirement: Requirement) -> str:
    """A tool of the tests has none, and is left as it is."""
    return str(requirement).replace(">=", "==")


if __name__ == "__main__":
    subprocess.run([sys.executable, "-m", "venv", "--clear", "--without-pip", RIG], check=True)
    floors = map(at_its_floor, requirements_of_tests())
    pip("--python", PYTHON, "install", "pip", *floors, "--editable", ROOT)
    tests = [str(PYTHON), "-m", "pytest", "-n", "auto", "--dist", "worksteal", *sys.argv[1:]]
    sys.exit(subprocess.run(tests, cwd=ROOT).returncode)
