"""A catalogue made by each release, in tests/data/, opens whole. Those files never change."""

import hashlib
import json
import shutil
import sqlite3
from contextlib import closing

import pytest

from cablespec import Catalogue, deliver_specification, receipt_scan, request_pdf
from cablespec.store.accounts import make_office_folder
from tests.helpers import MATERIALS, ROOT, pdf_text
from tests.offices import office_app, signed_in

RELEASED = sorted((ROOT / "tests/data").glob("catalogue-*.db"))


def holds(found, expected):
    """Later versions may add keys, but must keep every value."""
    if isinstance(expected, dict):
        return all(key in found and holds(found[key], value) for key, value in expected.items())
    if isinstance(expected, list):
        return len(found) == len(expected) and all(map(holds, found, expected))
    return found == expected


def test_there_is_a_released_catalogue():
    assert RELEASED


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.stem)
def test_it_opens_whole(path, cli):
    expected = json.loads(path.with_suffix(".json").read_text("utf-8"))
    catalogue = Catalogue.open(shutil.copy(path, "cablespec.db"))
    snapshot = catalogue.snapshot()
    assert holds([cable.to_data() for cable in snapshot.cables.values()], expected["cables"])
    assert holds(snapshot.company.to_data(), expected["company"])
    for material in expected["materials"]:
        stored = snapshot.materials.get(material.pop("kind"), material["code"])
        assert holds(stored.to_data(), material)
    assert holds(cli.json("clause", "list"), expected.get("clauses", []))
    assert holds(cli.json("history"), expected["history"])
    assert holds(cli.json("issued"), expected["issued"])
    for document, sha256 in zip(expected["issued"], expected["pdf_sha256"], strict=True):
        pdf = catalogue.reprint(document["id"])
        assert hashlib.sha256(pdf).hexdigest() == sha256
        assert document["customer"] in pdf_text(pdf)
    assert cli.json("build", "--format", "html")["built"] == len(expected["cables"])
    for _ in range(expected["undoable"]):
        cli("undo")
    assert cli.json("list") == []


def test_the_office_of_the_third_release_opens_whole(cli):
    data = ROOT / "tests/data"
    expected = json.loads((data / "catalogue-0.3.0.json").read_text("utf-8"))
    catalogue = Catalogue.open(shutil.copy(data / "catalogue-0.3.0.db", "cablespec.db"))
    shutil.copy(data / "accounts-0.3.0.db", make_office_folder(catalogue.path) / "accounts.db")
    assert holds(cli.json("customer", "list"), expected["customers"])
    assert holds(cli.json("requests", "--all"), expected["requests"])
    assert holds(cli.json("user", "list"), expected["users"])
    assert hashlib.sha256(receipt_scan(catalogue, 2)[1]).hexdigest() == expected["scan_sha256"]
    assert "Sample Inc." in pdf_text(request_pdf(catalogue, 3)[1])
    assert "OWN-MIX" in signed_in(office_app(catalogue), "approver").get("/").text
    # From the records that were kept with the revision.
    copy = deliver_specification(catalogue, "MH-0100", "New Ltd.", preview=True)
    assert "Signal pair" in pdf_text(copy.pdf) and copy.findings == []


def test_an_upgrade_adds_todays_materials_where_their_codes_and_names_are_free():
    path = shutil.copy(ROOT / "tests/data/catalogue-0.1.0.db", "mine.db")
    with closing(sqlite3.connect(path)) as connection, connection:
        insert = "INSERT INTO polymers (code, name_ja, changed_on) VALUES (?, ?, '2026-12-18')"
        connection.executemany(insert, [("pp", "自社PP"), ("TPU", "ポリウレタン")])
    materials = Catalogue.open(path).snapshot().materials
    assert (materials.polymer("PP").code, materials.polymer("ポリウレタン").code) == ("pp", "TPU")
    assert materials.get("polymer", "PUR") is None
    for code in ("SUS304", "CuNi", "galvanised-steel", "copper-alloy", "PFA", "PET"):
        assert materials.find(code) == MATERIALS.find(code)
