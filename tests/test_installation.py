import locale
import os
import shutil
import subprocess
import sys
from pathlib import Path

from tests.helpers import ROOT, STARTER, pdf_pages


def run(*arguments, **options):
    done = subprocess.run(arguments, check=True, capture_output=True, **options)
    return done.stdout.decode(locale.getpreferredencoding(), "replace")


def test_a_wheel_works_outside_the_checkout(tmp_path):
    run(sys.executable, "-m", "build", "--no-isolation", "--outdir", "dist", ROOT)
    (wheel,) = Path("dist").glob("*.whl")
    run(
        sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", "site", wheel
    )
    Path("empty").mkdir()
    installed = {"env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}, "cwd": "empty"}
    where = run(
        sys.executable, "-c", "import cablespec.support.resources as r; print(r.DATA)", **installed
    )
    assert where.startswith(str(tmp_path / "site"))
    command = shutil.which("cablespec", path=tmp_path / "site/bin")
    run(command, "build", "--engine", "plutoprint", **installed)
    sheets = list(Path("empty/sheets").glob("*.pdf"))
    assert len(sheets) == len(STARTER.cables)
    assert all(len(pdf_pages(it)) <= 2 and it.with_suffix(".html").exists() for it in sheets)
    installed["env"]["CABLESPEC_LANG"] = "ja"
    assert "作成しました" in run(command, "init", **installed)


def test_the_constraints_pin_versions_and_name_no_address():
    lines = (ROOT / "constraints.txt").read_text().splitlines()
    assert lines
    assert all("==" in line and "/" not in line for line in lines)
