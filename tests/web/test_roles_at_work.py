"""What an editor may do in an office beside others, and what is an admin's alone."""

import io
import json
import re

import openpyxl
import pytest

from cablespec import CablespecError, set_company
from cablespec.operations.editing.settings_form import settings_form
from cablespec.support.messages import about, msg
from tests.changing import change
from tests.offices import STAFF, hire_staff, office_app, signed_in
from tests.web.using import carried, words_of


@pytest.fixture
def app(catalogue):
    set_company(catalogue, {"name": "見本電線", "approval": "approve"})
    hire_staff(catalogue)
    return office_app(catalogue)


def checked(client, name, content):
    """The preview, and the fields that confirm it."""
    preview = client.post("/excel/check", data={"file": (io.BytesIO(content), name)})
    return preview, dict(re.findall('name="(ticket|state)" value="([^"]*)"', preview.text))


def edited_export(client, **instead):
    book = openpyxl.load_workbook(io.BytesIO(client.get("/excel/export").data))
    for sheet in book:
        for row in sheet.iter_rows() if sheet.sheet_state == "visible" else ():
            for cell in row:
                if isinstance(cell.value, str) and cell.value in instead:
                    cell.value = instead[cell.value]
    book.save(file := io.BytesIO())
    return file.getvalue()


def company(catalogue):
    return catalogue.without_cables().company


def test_only_an_admin_has_the_companys_form(app, catalogue):
    shown = settings_form("company", company(catalogue))
    form = shown | {f"was.{name}": text for name, text in shown.items()} | {"approval": ""}
    approver, admin = signed_in(app, "approver"), signed_in(app, "admin")
    assert 'action="/record/company"' not in approver.get("/record/company").text
    assert approver.post("/record/company", data=form).status_code == 403
    assert company(catalogue).approval == "approve"
    assert '<option value="approve" selected>' in admin.get("/record/company").text
    assert admin.post("/record/company", data=form).status_code == 303
    assert company(catalogue).approval is None


def test_no_upload_changes_the_company_but_an_admins(app, catalogue):
    approver, admin = signed_in(app, "approver"), signed_in(app, "admin")
    cable = catalogue.snapshot().cable("5D-2V").to_data() | {"part_number": "5D-NEW"}
    files = {
        "company.toml": b'[company]\napproval = "none"\n',
        "both.json": json.dumps({"company": {"approval": "none"}, "cable": [cable]}).encode(),
    }
    before = company(catalogue)
    for name, content in files.items():
        preview, fields = checked(approver, name, content)
        assert re.search(f'notice bad">{name}[^<]*Only an admin', preview.text)
        for more in ({}, {"good_rows": "1"}):
            approver.post("/excel/import", data=fields | more)
        assert company(catalogue) == before
    assert catalogue.snapshot(["5D-NEW"])
    same = json.dumps({"company": before.to_data()}).encode()
    assert "No changes." in checked(approver, "same.json", same)[0].text
    admin.post("/excel/import", data=checked(admin, "company.toml", files["company.toml"])[1])
    assert company(catalogue).approval in (None, "none")


def test_an_import_waits_only_for_those_who_change_its_own_records(app, catalogue):
    change(catalogue, "5D-2V", memo="旧メモ")
    editor = signed_in(app, "editor")
    book = edited_export(editor, 旧メモ="新メモ")
    _, fields = checked(editor, "book.xlsx", book)
    change(catalogue, "5D-2V", family="他人の変更")
    assert "Check the changes again" in words_of(editor.post("/excel/import", data=fields))
    _, fields = checked(editor, "book.xlsx", book)
    change(catalogue, "3C-2V", family="他人の変更")
    assert editor.post("/excel/import", data=fields).status_code == 303
    assert catalogue.snapshot().cable("5D-2V").memo == "新メモ"
    assert catalogue.history()[0].who == STAFF["editor"]


def test_the_history_offers_each_their_own_change_and_a_clash_names_the_other(app, catalogue):
    editor, approver = signed_in(app, "editor"), signed_in(app, "approver")
    opened = carried(editor.get("/cable?part=5D-2V").text)
    approver.post("/editor/save", data=opened | {"memo": "先に保存"})
    theirs = str(catalogue.mark()[0])
    clash = editor.post("/editor/save", data=opened | {"memo": "後から保存"})
    assert f"Not saved: {STAFF['approver']} changed this" in words_of(clash)

    editor.post("/copy", data={"part": "3C-2V", "new": "3C-OWN"})
    assert re.findall(r'name="change" value="(\d+)"', approver.get("/history").text) == [theirs]
    assert "Show my latest change" in approver.get("/history?most=1").text
    undo = {"verb": "undo", "change": theirs}
    assert editor.post("/history/reverse", data=undo).status_code == 400
    assert approver.post("/history/reverse", data=undo).status_code == 303
    assert catalogue.snapshot(["5D-2V", "3C-OWN"]).cable("5D-2V").memo is None


def test_the_editors_live_sheet_names_no_folder_of_the_server(app, tmp_path, monkeypatch):
    def busy(*_):
        raise CablespecError(about(tmp_path / "cablespec.db", msg("Nothing was changed.")))

    monkeypatch.setattr("cablespec.operations.editing.cable_edit.CableEdit.sheet_html", busy)
    editor, admin = signed_in(app, "editor"), signed_in(app, "admin")
    assert editor.post("/editor/sheet").json["error"].startswith("cablespec.db: ")
    assert admin.post("/editor/sheet").json["error"].startswith(str(tmp_path))


def test_only_the_apps_own_form_rounds_a_coaxs_converted_figures(app, catalogue):
    editor, table = signed_in(app, "editor"), "品番,シース 外径 (in)\n5D-2V,0.294\n".encode()
    assert 'name="as_in_app"' in editor.get("/excel").text
    assert "7.4676" in checked(editor, "a.csv", table)[0].text
    upload = {"file": (io.BytesIO(table), "a.csv"), "as_in_app": "1"}
    preview = editor.post("/excel/check", data=upload).text
    fields = dict(re.findall('name="(ticket|state|as_in_app)" value="([^"]*)"', preview))
    assert editor.post("/excel/import", data=fields).status_code == 303
    assert catalogue.snapshot().cable("5D-2V").jacket.diameter_mm == 7.47
