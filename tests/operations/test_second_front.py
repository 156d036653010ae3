"""What a front with no terminal needs: bytes, a name, progress, a guarded undo, and threads."""

import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import cablespec
from cablespec import CablespecError, Catalogue, Upload
from tests.helpers import ROOT, pdf_text

LOGO = b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9"><circle r="4"/></svg>'


def test_uploads_are_read_and_no_name_is_opened(catalogue):
    Path("a.csv").write_text("part_number,family\n3D-2V,from the disk\n")
    table = Upload("a.csv", "型式,外形\n5D-2V,7.5\n".encode("cp932"))
    word_map = Upload("m.toml", '[headers]\n"型式" = "品番"\n"外形" = "仕上外径"'.encode())
    (record,) = cablespec.import_files(catalogue, [table], map_file=word_map).records
    assert (record.name, record.new.jacket.diameter_mm) == ("5D-2V", 7.5)
    measured = Upload("m.csv", b"frequency_mhz,attenuation_db_per_km\n10,27\n200,131\n2000,540\n")
    assert len(cablespec.calibrate_cable(catalogue, "5D-2V", measured).fit.residuals) == 3
    assert cablespec.set_company(catalogue, {}, logo=Upload("l.svg", LOGO)).new.logo.content == LOGO
    with pytest.raises(CablespecError, match=r"a\.doc: cablespec cannot read"):
        cablespec.import_files(catalogue, [Upload("a.doc", b"")])


def test_a_downloaded_workbook_merges_when_it_is_uploaded(catalogue):
    workbook = Upload("a.xlsx", cablespec.export_bytes(catalogue.snapshot(), "a.xlsx", ["5D-2V"]))
    cablespec.set_material(catalogue, "PE", {"rf_permittivity": "2.25"})
    seen = []
    cablespec.import_files(catalogue, [workbook], progress=lambda *step: seen.append(step))
    assert catalogue.snapshot().materials.polymer("PE").rf_permittivity == 2.25
    assert seen[-1] == (seen[-1][1], seen[-1][1], "5D-2V")


def test_undo_of_a_named_change_only_while_it_is_the_last(catalogue):
    mine, theirs = catalogue.acting_as("甲"), catalogue.acting_as("乙")
    cablespec.copy_cable(mine, "5D-2V", "A")
    (change,) = mine.history(most=1)
    cablespec.copy_cable(theirs, "5D-2V", "B")
    with pytest.raises(CablespecError, match="no longer the last"):
        mine.undo(change.id)
    theirs.undo()
    assert mine.undo(change.id).what == "undo copy 5D-2V to A"
    assert [it.who for it in catalogue.history(most=4)] == ["甲", "乙", "乙", "甲"]


def test_threads_typeset_and_change_at_once(catalogue):
    Path("broken").mkdir()
    Path("broken/sheet.html").write_text('<img src="nowhere.png">')

    def build(folder, **options):
        snapshot = catalogue.snapshot()
        cablespec.build_sheets(snapshot, folder, ["3C-2V"], formats=["pdf"], **options)
        return [it.read_bytes() for it in Path(folder).glob("*.pdf")]

    def issue(name):
        return cablespec.issue_specification(catalogue.acting_as(name), "5D-2V", name, out="out")

    with ThreadPoolExecutor(8) as pool:
        sheets = [pool.submit(build, it) for it in "ab"]
        broken = pool.submit(build, "c", templates="broken")
        issued = {name: pool.submit(issue, name) for name in ("甲電機", "乙通信")}
        copies = [
            pool.submit(cablespec.copy_cable, catalogue.acting_as(it), "3D-2V", it) for it in "XYZ"
        ]
    assert [it.result() for it in sheets] == [build("alone")] * 2
    assert broken.result() == []
    assert all(name in pdf_text(it.result().path) for name, it in issued.items())
    assert [catalogue.history(it.result().name)[0].who for it in copies] == ["X", "Y", "Z"]


def test_threads_share_a_read_only_older_catalogue(monkeypatch):
    shutil.copy(ROOT / "tests/data/catalogue-0.1.0.db", "old.db")
    monkeypatch.setattr(os, "access", lambda path, mode: mode != os.W_OK)
    old = Catalogue.open("old.db")
    with ThreadPoolExecutor(4) as pool:
        readings = list(pool.map(lambda _: old.snapshot().cables, range(8)))
    assert readings == [old.snapshot().cables] * 8
