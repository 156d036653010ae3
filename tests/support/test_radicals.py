"""Text pasted from a PDF, with radicals in place of kanji."""

import shutil
import sqlite3
from contextlib import closing

from tests.helpers import ROOT, cable_data, pdf_text, write_json

PASTED = "\u2fbc周波 \u2ed1さ \u2fca \u2f3e外"


def test_radicals_are_stored_found_and_printed_as_kanji(empty, cli):
    cli("import", write_json("a.json", cable_data(name=PASTED)))
    assert cli.json("show", "T-1")["name"] == "高周波 長さ 黒 戸外"
    assert len(cli.json("list", "長さ")) == len(cli.json("list", "\u2ed1さ")) == 1
    cli("build", "--format", "pdf")
    assert all(it in pdf_text("sheets/T-1.pdf") for it in ("波長短縮率", "高周波 長さ"))


def test_radicals_that_the_first_release_stored(cli):
    shutil.copy(ROOT / "tests/data/catalogue-0.1.0.db", "cablespec.db")
    with closing(sqlite3.connect("cablespec.db")) as connection, connection:
        connection.execute(
            "UPDATE cables SET part_number = ?1, part_key = ?1, name_ja = ?2 WHERE part_key = ?3",
            ("\u2ed1尺", PASTED, "5d-2v"),
        )
    assert cli.json("show", "長尺")["name"]["ja"] == "高周波 長さ 黒 戸外"
    cli("rename", "長尺", "NEW")
