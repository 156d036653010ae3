"""Requests: what they freeze, who may take their steps, and what overtakes them."""

import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import date, timedelta
from pathlib import Path

import pytest
from sqlalchemy import Engine, event

from cablespec import (
    CablespecError,
    Catalogue,
    approve_request,
    build_sheets,
    deliver_specification,
    issue_contract,
    issue_specification,
    list_issued,
    list_requests,
    merge_customers,
    reject_request,
    remove_cables,
    rename_cable,
    request_pdf,
    review_request,
    set_company,
    set_customer,
    take_back_request,
    withdraw_document,
)
from cablespec.model.people import Account
from cablespec.operations.documents import revised_kind
from cablespec.operations.documents.contracts import Contract
from cablespec.operations.documents.register import why_revise
from cablespec.operations.documents.request import Printing, Request
from cablespec.operations.documents.requests import sent_back_to, waiting_for
from cablespec.operations.office.people import remove_person
from cablespec.sheets import contract
from cablespec.store.accounts import accounts_of
from tests.helpers import flowing_text, pdf_pages, squeezed
from tests.issuing import edit
from tests.offices import STAFF
from tests.web.using import client_of, words_of

VIEWER, EDITOR, APPROVER, ADMIN = STAFF.values()
# The requests that are pending in `office`.
REVISION, DELIVERY, CARRIED_ON, PRODUCT = 1, 2, 3, 4
DRAFT = "案（未発行）"
# A cover as 0.2.0 had its boxes.
OWN_COVER = """<p>自社様式 {{ foot.number }}</p><table class="seals">
<tr>{% for key in ("approved", "checked", "prepared") %}<th>{{ labels.issue[key] }}</th>{% endfor %}</tr>
<tr><td></td><td></td><td></td></tr></table>"""  # noqa: E501


@pytest.fixture(scope="module")
def office_files(new_catalogues, tmp_path_factory):
    folder, templates = tmp_path_factory.mktemp("office"), tmp_path_factory.mktemp("templates")
    path = shutil.copy(new_catalogues / "starter.db", folder / "cablespec.db")
    editor = Catalogue.open(path, user=EDITOR)
    with accounts_of(editor.path, write=True) as accounts:
        for role, name in STAFF.items():
            accounts.add(Account(name=name, role=role), "")
    set_company(editor, {"name": "見本電線", "pdf_engine": "plutoprint"})
    issue_contract(editor, ["5D-2V"], "甲電機", language="ja")
    set_company(editor, {"approval": "approve"})
    editor.backup(folder / "before.db")
    edit(editor, "5D-2V", {"jacket.diameter_mm": 7.45})
    issue_contract(editor, ["5D-2V"], revise="SP-00001", note="外径の見直し")
    deliver_specification(editor, "SP-00001", "乙商事")
    issue_contract(editor, ["3C-2V"], "丙工業", number="MH-7", language="ja")
    (templates / "issue.html").write_text(OWN_COVER, encoding="utf-8")
    issue_specification(editor, "5C-2V", "甲電機", language="ja", templates=templates)
    shutil.rmtree(templates)
    return folder


@pytest.fixture
def office(office_files, tmp_path):
    """./cablespec.db, as its approver."""
    shutil.copytree(office_files, tmp_path, dirs_exist_ok=True)
    return Catalogue.open(tmp_path / "cablespec.db", user=APPROVER)


def states(catalogue):
    return [request.state for request in list_requests(catalogue)]


def assert_overtaken(catalogue, request_id, cause):
    assert cause in review_request(catalogue, request_id).obstacle
    with pytest.raises(CablespecError, match="can no longer be issued"):
        approve_request(catalogue, request_id)
    assert states(catalogue)[request_id - 1] == "pending"


def test_every_way_of_issuing_only_makes_a_request(office):
    kinds = [request.document.kind for request in list_requests(office, pending_only=True)]
    assert kinds == ["contract", "delivery", "contract", "specification"]
    (entry,) = list_issued(office)
    assert (entry.document.issued_by, entry.document.steps) == (EDITOR, ())
    assert "技術太郎" not in flowing_text(office.reprint(1))
    for request_id in (DELIVERY, PRODUCT):
        assert all(DRAFT in page for page in pdf_pages(request_pdf(office, request_id)[1]))


def test_what_is_issued_is_what_was_frozen_with_the_names_and_the_days(office, monkeypatch):
    class Later(date):
        @classmethod
        def today(cls):
            return date.today() + timedelta(days=3)

    def in_words(day):
        return f"{day.year}年{day.month}月{day.day}日"

    seen = pdf_pages(request_pdf(office, REVISION)[1])
    edit(office, "5D-2V", {"jacket.diameter_mm": 7.77})
    set_company(office, {"name": "新社名"})
    review = review_request(office, REVISION)
    (change,) = review.since_last.inputs
    assert (change.field, change.after, review.obstacle) == ("jacket.diameter_mm", 7.45, None)
    assert (7.45, 7.77) in [(edit.before, edit.after) for edit in review.later_edits.inputs]
    rename_cable(office, "5D-2V", "5D-NEW")

    monkeypatch.setattr(revised_kind, "date", Later)
    approved = approve_request(office, REVISION)

    text, pages = flowing_text(approved.issued.pdf), pdf_pages(approved.issued.pdf)
    today = in_words(date.today())
    assert f"承認審査作成品証一郎{today}–技術太郎{today}" in text
    assert f"改訂{in_words(Later.today())}" in text
    assert [squeezed(page).replace(DRAFT, "") for page in seen[1:]] == [*map(squeezed, pages[1:])]
    assert not [word for word in (DRAFT, "7.77", "新社名", "5D-NEW") if word in text]
    assert "5D-2V is now called 5D-NEW" in " ".join(approved.warnings)
    entry = list_issued(office, "5D-NEW")[-1]
    assert (entry.document.revision, entry.outdated, entry.document.request_id) == (2, True, 1)
    assert_overtaken(office, DELIVERY, "SP-00001, revision 2")


def test_an_honorific_typed_with_a_new_name_is_no_change_since_the_request(office):
    editor = Catalogue.open(office.path, user=EDITOR)
    asked = issue_contract(editor, ["5C-2V"], "山﨑製作所 田中様", language="ja").request_id
    assert not any("honorific" in it for it in approve_request(office, asked).warnings)


def test_a_removed_cable_is_issued_in_a_template_that_is_gone(office):
    other = issue_specification(office, "5C-2V", "乙商事", language="ja").request_id
    remove_cables(office, ["5C-2V"])
    approved = approve_request(office, PRODUCT)
    text = flowing_text(approved.issued.pdf)
    assert "自社様式SP-00002" in text and "品証一郎" in text
    assert "5C-2V has been removed from the catalogue." in approved.warnings
    assert list_issued(office)[-1].outdated
    assert "since it was issued" not in why_revise(office, list_issued(office)[-1])
    # The same revision may go to another customer.
    assert review_request(office.acting_as(ADMIN), other).obstacle is None


def test_the_command_line_takes_three_people_through_a_delivery(office, cli, monkeypatch):
    def as_(name):
        monkeypatch.setenv("CABLESPEC_USER", name)
        return cli

    cli("company", "set", "approval=check-and-approve")
    deliver = ("deliver", "SP-00001", "--customer", "乙商事")
    assert "CABLESPEC_USER" in as_("nobody").refused(*deliver)
    assert "is a viewer" in as_(VIEWER).refused(*deliver)
    again = as_(EDITOR).json(*deliver)
    assert (again["request_id"], again["path"], again["recorded"]) == (DELIVERY, None, False)
    assert [request["id"] for request in cli.json("requests")] == [1, 2, 3, 4]
    assert "7.45" in cli("requests", REVISION, "--out", "seen.pdf").stdout
    assert DRAFT in flowing_text("seen.pdf")
    assert "already taken a step" in as_("技術太郎").refused("approve", DELIVERY)

    assert as_("品証一郎").json("approve", DELIVERY)["next_step"] == "approved"
    assert "already taken a step" in cli.refused("approve", DELIVERY)
    assert "already taken a step" in cli.refused("reject", DELIVERY, "--reason", "誤り")
    assert not Path("issued").exists()
    text = flowing_text(as_(ADMIN).json("approve", DELIVERY)["path"])

    assert text.index("管理次郎") < text.index("品証一郎") < text.index("技術太郎")
    assert "7.45" not in text
    last = cli.json("issued")[-1]
    steps = [(step["action"], step["by"]) for step in last["steps"]]
    assert steps == [("prepared", EDITOR), ("checked", APPROVER), ("approved", ADMIN)]
    assert (last["request_id"], last["issued_by"]) == (DELIVERY, ADMIN)
    # What stands needs no request, and so no account.
    assert as_("nobody").json(*deliver)["id"] == last["id"]
    assert "requests --all" in cli.refused("approve", 10**30)


def test_a_request_is_sent_back_by_an_approver_or_taken_back_by_its_maker(office):
    editor, viewer = office.acting_as(EDITOR), office.acting_as(VIEWER)
    assert [len(waiting_for(person)) for person in (office, editor, viewer)] == [4, 0, 0]
    for refused, why in (
        (lambda: approve_request(viewer, 1), "no approver"),
        (lambda: reject_request(viewer, 1, "誤り"), "no approver"),
        (lambda: reject_request(office, 1, " "), "(?i)reason"),
        (lambda: take_back_request(office, 1), "Only 技術 太郎"),
        (lambda: approve_request(office, 1, step="checked"), "now awaits approval"),
    ):
        with pytest.raises(CablespecError, match=why):
            refused()
    reject_request(office, 1, "外径を再確認")
    take_back_request(editor, 2)
    assert [request.reason for request in sent_back_to(editor)] == ["外径を再確認"]
    for closed in (1, 2):
        with pytest.raises(CablespecError, match="is closed"):
            approve_request(office.acting_as(ADMIN), closed)
    remove_person(office.path, EDITOR)
    assert [request.id for request in waiting_for(office)] == [3, 4]
    take_back_request(editor, 1)
    assert sent_back_to(editor) == []


def test_a_withdrawal_stops_what_was_to_follow_or_deliver_it(office):
    withdraw_document(office, 1, "誤り")
    assert_overtaken(office, REVISION, "SP-00001, revision 1")
    assert_overtaken(office, DELIVERY, "withdrawn")


def test_a_number_taken_or_a_customer_merged_meanwhile_stops_it(office):
    set_customer(office, "乙商事", {"department": "資材部"})
    merge_customers(office, "乙商事", "甲電機")
    assert_overtaken(office, DELIVERY, "already holds")
    set_company(office, {"approval": "none"})
    issue_contract(office.acting_as("nobody"), ["7C-2V"], "丁物産", number="MH-7", language="ja")
    assert_overtaken(office, CARRIED_ON, "MH-7")


def test_a_version_that_prints_it_otherwise_does_not_issue_it(office, monkeypatch):
    monkeypatch.setattr(contract, "_HEADINGS", {"contract": "standard_title"})
    assert_overtaken(office, REVISION, "This version of cablespec")


def test_a_request_whose_pdf_is_damaged_is_not_issued(office):
    with closing(sqlite3.connect(office.path)) as connection:
        connection.executescript(
            "DROP TRIGGER requests_no_update; UPDATE requests SET pdf = substr(pdf, 2)"
        )
    with pytest.raises(CablespecError, match="The PDF of request 1 is damaged"):
        approve_request(office, REVISION)
    assert len(list_issued(office)) == 1


def test_two_approvers_at_once_issue_once_and_a_kill_leaves_no_half(office, tmp_path):
    """What a kill leaves is the files as they are, so they are copied after each write."""
    remains = []

    def copy_files(_connection, _cursor, statement, *_):
        if statement.startswith("INSERT"):
            remains.append(tmp_path / f"killed-{len(remains)}.db")
            for file in tmp_path.glob("cablespec.db*"):
                shutil.copy(file, f"{remains[-1]}{file.name.removeprefix('cablespec.db')}")

    def approve(name):
        try:
            return approve_request(office.acting_as(name), CARRIED_ON).notice
        except CablespecError as error:
            return error.message

    event.listen(Engine, "after_cursor_execute", copy_files)
    try:
        with ThreadPoolExecutor() as pool:
            won, lost = sorted(pool.map(approve, [APPROVER, ADMIN]))
    finally:
        event.remove(Engine, "after_cursor_execute", copy_files)

    assert won == "Issued MH-7, revision 1." and "is closed" in lost
    counts = "SELECT count(*), (SELECT count(*) FROM issued_documents) FROM request_steps"
    found = []
    for path in (*remains, office.path):
        with closing(sqlite3.connect(path)) as connection:
            found.append(connection.execute(counts).fetchone())
    assert len(remains) > 4 and found == [(4, 1)] * len(remains) + [(5, 2)]


def test_steps_are_kept_for_good_and_through_a_restore(office):
    office.backup("pending.db")
    approve_request(office, CARRIED_ON)
    reject_request(office, PRODUCT, "誤り")
    for backup in ("pending.db", "before.db"):
        restored = Catalogue.restore(backup, office.path)
        assert states(restored) == ["pending", "pending", "issued", "rejected"]
        assert [step.by for step in list_issued(restored)[-1].document.steps] == [EDITOR, APPROVER]
    assert review_request(restored, REVISION).obstacle is None
    with closing(sqlite3.connect(office.path)) as connection:
        for table in ("requests", "request_parts", "request_steps", "document_requests"):
            for change in (f"DELETE FROM {table}", f"UPDATE {table} SET rowid = rowid"):
                with pytest.raises(sqlite3.IntegrityError, match="kept for good"):
                    connection.execute(change)


def test_an_id_is_not_used_again_after_a_copy_is_put_back_by_hand(office):
    shutil.copy("before.db", office.path)
    set_company(office, {"approval": "check-and-approve"})
    made = issue_contract(office, ["3C-2V"], standard=True, language="ja")
    assert made.request_id == 5
    assert "Too few other approvers" in made.remarks[-1]
    set_company(office, {"approval": "none"})
    assert list_requests(office)[0].next_step == "checked"


def test_the_setting_is_in_no_fingerprint_and_rebuilds_nothing(office):
    def fingerprint():
        with office.reading() as transaction:
            request = Request(customer="甲電機")
            return Contract().prepare(transaction, ["3C-2V"], request, Printing()).fingerprint

    def built():
        return build_sheets(office.snapshot(), "sheets", ["3C-2V"], formats=["html"]).count("built")

    before = fingerprint()
    assert built() == 1
    set_company(office, {"approval": "none"})
    assert (fingerprint(), built()) == (before, 0)


def test_only_an_approver_withdraws_while_approval_is_on(office):
    for name, why in ((VIEWER, "no approver"), (EDITOR, "no approver"), ("nobody", "no account")):
        with pytest.raises(CablespecError, match=why):
            withdraw_document(office.acting_as(name), 1, "誤り")
    set_company(office, {"approval": "none"})
    assert withdraw_document(office.acting_as("nobody"), 1, "誤り").withdrawal.by == "nobody"


def test_a_withdrawal_shows_who_made_it_and_shows_on_its_request(office, cli):
    withdraw_document(office, approve_request(office, CARRIED_ON).issued.document.id, "誤り")
    today, entry = date.today().isoformat(), cli.json("issued")[-1]
    assert (entry["withdrawn_by"], entry["withdrawn_on"]) == (APPROVER, today)
    told = f"{APPROVER} on {today}: 誤り"
    assert told in cli("issued").stdout
    shown = cli("requests", CARRIED_ON).stdout
    assert told in shown and "approved and issued" not in shown
    assert cli.json("requests", CARRIED_ON)["withdrawn"]
    client = client_of(office)
    assert f"Withdrawn {APPROVER} {today}" in words_of(client.get("/register"))
    words = words_of(client.get(f"/requests/{CARRIED_ON}"))
    assert "Request 3 withdrawn" in words and "Void PDF" in words and "issued PDF" not in words
    assert "/void.pdf" in client.get(f"/requests/{CARRIED_ON}").text
    original, stamped = (
        client.get(f"/register/{entry['id']}{ending}").headers["Content-Disposition"]
        for ending in (".pdf", "/void.pdf")
    )
    assert "stamped" in stamped and "stamped" not in original


def test_each_button_is_named_as_the_page_that_it_opens(office):
    client = client_of(office)
    for path in ("/", "/view?part=5D-2V", "/cable?part=5D-2V", "/customer?name=甲電機", "/issue"):
        words = words_of(client.get(path))
        assert "Prepare a specification" in words and "Issue a specification" not in words


def test_a_withdrawn_rival_still_blocks_a_revision_but_no_delivery(office):
    editor = office.acting_as(EDITOR)
    set_customer(office, "乙商事", {"department": "資材部"})
    rivals = [
        deliver_specification(editor, "SP-00001", "乙商事"),
        issue_contract(editor, ["5D-2V"], revise="SP-00001", note="別案"),
        issue_contract(editor, ["3C-2V"], "丙工業", number="MH-7", language="en"),
    ]
    for rival in rivals:
        issued = approve_request(office, rival.request_id).issued
        withdraw_document(office, issued.document.id, "誤り")
    pending = list_requests(office, pending_only=True)
    blocked = [own.id for own in pending if review_request(office, own.id).obstacle]
    assert [own.id for own in pending if own.lost_to] == blocked == [REVISION, CARRIED_ON]


def test_the_loser_of_two_requests_is_marked_and_told_why(office, monkeypatch):
    editor = office.acting_as(EDITOR)
    rival = issue_contract(editor, ["5D-2V"], revise="SP-00001", note="別案").request_id
    approve_request(office, rival)
    approve_request(office, PRODUCT)
    # The same revision may go to the same customer again.
    issue_specification(editor, "5C-2V", "甲電機", language="ja")
    lost = {own.id: own.lost_to for own in list_requests(office) if own.lost_to}
    assert lost == {REVISION: rival, DELIVERY: rival}
    assert_overtaken(office, REVISION, "Request 5 has been issued first, as SP-00001, revision 2")
    assert review_request(office, REVISION).since_last.document.revision == 1
    monkeypatch.setenv("CABLESPEC_USER", APPROVER)
    assert "cannot be issued" in words_of(client_of(office).get("/"))
    monkeypatch.setenv("CABLESPEC_USER", EDITOR)
    assert f"/issue?again={REVISION}" in client_of(editor).get("/").text
