from datetime import date
from pathlib import Path

from cablespec import Catalogue
from tests.helpers import cable_data, write_json


def state(catalogue):
    snapshot = catalogue.snapshot()
    return list(snapshot.materials), snapshot.cables, snapshot.company, snapshot.dates


def test_undo_walks_back_through_every_kind_of_change_and_redo_forward(catalogue, cli):
    write_json("two.json", [cable_data(part_number="5D-2V"), cable_data()])
    commands = [
        ("import", "two.json"),
        ("material", "add", "PMP", "--kind", "polymer", "specific_gravity=0.9"),
        ("material", "set", "Sn", "resistivity_microohm_cm=12"),
        ("material", "set", "tinned-copper", "coatings=Ni 0.5um; Sn 2um"),
        ("company", "set", "name=見本電線", "paper=letter"),
        ("copy", "3D-2V", "X"),
        ("rename", "X", "Y"),
        ("remove", "Y", "8D-2V"),
        ("material", "remove", "PMP"),
    ]
    states = [state(catalogue)]
    for command in commands:
        cli(*command)
        states.append(state(catalogue))
        assert states[-1] != states[-2]
    for expected in reversed(states[:-1]):
        cli("undo")
        assert state(catalogue) == expected
    assert "nothing to undo" in cli.refused("undo")
    for expected in states[1:]:
        cli("redo")
        assert state(catalogue) == expected
    assert "nothing to redo" in cli.refused("redo")
    assert len(catalogue.history()) == 1 + 3 * len(commands)


def test_a_new_change_ends_redo(catalogue, cli):
    for command in (("remove", "5D-2V"), ("undo",), ("rename", "5D-2V", "B")):
        cli(*command)
    assert "nothing to redo" in cli.refused("redo")
    assert cli.json("undo")["what"] == "undo rename 5D-2V to B"


def test_history_tells_who_when_what_before_and_after(catalogue, cli, monkeypatch):
    monkeypatch.setenv("CABLESPEC_USER", "営業部")
    Path("a.csv").write_text("part_number,jacket.diameter_mm\n5D-2V,7.5\n")
    cli("import", "a.csv")
    cli("rename", "5D-2V", "B")
    renamed, changed, made = cli.json("history", "B")
    assert (renamed["what"], changed["what"], made["what"]) == (
        "rename 5D-2V to B",
        "import a.csv",
        "init",
    )
    assert changed["who"] == "営業部"
    assert changed["when"].startswith(date.today().isoformat())
    assert changed["records"][0]["fields"] == [
        {"field": "jacket.diameter_mm", "before": 7.3, "after": 7.5}
    ]
    assert "jacket.diameter_mm: 7.3 -> 7.5" in cli("history", "5D-2V").stdout
    assert "did you mean" in cli.refused("history", "3D-2X")


def test_backup_never_overwrites_by_accident(catalogue, cli):
    cli("backup", "copies/a.db")
    assert state(Catalogue.open("copies/a.db")) == state(catalogue)
    assert "--force" in cli.refused("backup", "copies/a.db")
    assert "the catalogue itself" in cli.refused("backup", "cablespec.db", "--force")
