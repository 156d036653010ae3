"""A catalogue made by each release, in tests/data/, opens whole. Those files never change."""

import hashlib
import json
import shutil

import pytest

from cablespec import Catalogue
from tests.helpers import ROOT, pdf_text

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
