"""A slip in carrying on a document from paper can be mended."""

import pytest

from cablespec import (
    approve_request,
    issue_contract,
    list_requests,
    review_request,
    set_company,
    withdraw_document,
)
from cablespec.model.people import Account
from cablespec.store.accounts import accounts_of
from tests.helpers import flowing_text, squeezed
from tests.issuing import edit

CONTRACT = ("issue", "TV-5C", "--contract", "--customer", "堺工業")


def test_a_mistyped_number_is_left_behind_once_it_is_withdrawn(specified, cli):
    cli(*CONTRACT, "--number", "OLD-77", "--revision", "B")
    right = (*CONTRACT, "--number", "OLD-71", "--revision", "B")
    assert "withdraw all its revisions" in cli.refused(*right)
    cli("withdraw", "OLD-77", "--reason", "誤記")
    issued = cli.json(*right)
    assert (issued["document_number"], issued["revision_label"]) == ("OLD-71", "B")
    text = flowing_text(issued["path"])
    assert "OLD-77" not in text and "取消" not in text and "取り消" not in text
    assert cli.json(*CONTRACT)["id"] == issued["id"]


def test_the_right_number_goes_through_approval(specified):
    with accounts_of(specified.path, write=True) as accounts:
        accounts.add(Account(name="佐藤", role="editor"), "")
        accounts.add(Account(name="鈴木", role="approver"), "")
    issue_contract(specified, ["TV-5C"], "堺工業", number="OLD-77", revision="B")
    withdraw_document(specified, "OLD-77", "誤記")
    set_company(specified, {"approval": "approve"})
    editor = specified.acting_as("佐藤")
    asked = issue_contract(editor, ["TV-5C"], "堺工業", number="OLD-71", revision="B")
    document = approve_request(specified.acting_as("鈴木"), asked.request_id).issued.document
    assert (document.document_number, document.revision_label) == ("OLD-71", "B")


def test_the_approver_sees_what_differs_from_a_withdrawn_copy(specified):
    with accounts_of(specified.path, write=True) as accounts:
        accounts.add(Account(name="佐藤", role="editor"), "")
    issue_contract(specified, ["TV-5C"], "堺工業", number="OLD-77", revision="B")
    withdraw_document(specified, "OLD-77", "誤記")
    edit(specified, "TV-5C", {"notes": "屋内用"})
    set_company(specified, {"approval": "approve"})
    asked = issue_contract(specified.acting_as("佐藤"), ["TV-5C"], revise="OLD-77")
    (change,) = review_request(specified, asked.request_id).since_last.inputs
    assert change.after == "屋内用"


def test_withdrawing_our_copy_does_not_void_the_paper_revision(specified, cli):
    paper = ("--number", "OLD-77", "--revision", "B", "--established", "2001-04-01")
    cli(*CONTRACT, *paper, "--note", "公差を見直し")
    cli("withdraw", "OLD-77", "--reason", "誤記")
    refusal = cli.refused(*CONTRACT, "--revision", "B")
    assert "revision B was withdrawn" in refusal and "give the number OLD-77 too" in refusal
    text = flowing_text(cli.json(*CONTRACT, "--established", "2010-04-01")["path"])
    assert "無効" not in text and "（取消）" not in text
    for words in (
        "この日の発行分は取消",
        "公差を見直し",
        "制定 2001年4月1日 → 2010年4月1日",
        "(carried on)",
    ):
        assert squeezed(words) in text
    delivered = cli.json("deliver", "OLD-77", "--customer", "東商事")["path"]
    assert "この日の発行分" not in flowing_text(delivered)


def test_with_every_revision_withdrawn_the_next_is_compared_with_the_first(specified):
    def issued(note):
        edit(specified, "TV-5C", {"notes": note})
        return issue_contract(specified, ["TV-5C"], "堺工業", number="OLD-77", language="ja")

    for made in (issued("屋内用"), issued("屋外用")):
        withdraw_document(specified, made.document.id, "誤記")
    assert flowing_text(issued("屋外用").pdf).count("屋内用→屋外用") == 2


@pytest.mark.parametrize(
    "slip",
    [
        (*CONTRACT, "--revision", "C"),
        (*CONTRACT, "--revision", "X"),
        CONTRACT,
        ("issue", "TV-5C", "--contract", "--customer", "東商事", "--revision", "A"),
        ("issue", "TV-5C", "--contract", "--standard", "--revision", "C"),
    ],
    ids=["a figure", "too high", "no revision", "the customer", "the kind"],
)
def test_a_number_that_is_wholly_withdrawn_is_carried_on_anew(specified, cli, slip):
    edit(specified, "TV-5C", {"notes": "書き間違い"})
    wrong = cli.json(*slip, "--number", "OLD-77")
    cli("deliver", "OLD-77", "--customer", "西電機")
    right = (*CONTRACT, "--number", "OLD-77", "--revision", "C")
    edit(specified, "TV-5C", {"notes": "屋内用"})
    assert "withdraw it, and then carry it on again" in cli.refused(*right)
    cli("withdraw", "OLD-77", "--reason", "誤記")
    issued = cli.json(*right)
    assert (issued["document_number"], issued["revision_label"]) == ("OLD-77", "C")
    assert issued["path"] != wrong["path"] and "書き間違い" in flowing_text(wrong["path"])
    delivered = cli.json("deliver", "OLD-77", "--customer", "西電機")
    assert cli.json(*right)["id"] == issued["id"]
    edit(specified, "TV-5C", {"notes": "屋外用"})
    following = cli.json(*CONTRACT)
    assert following["revision_label"] == "D"
    assert "屋内用→屋外用" in flowing_text(following["path"])
    for made in (issued, delivered, following):
        text = flowing_text(made["path"])
        assert not any(word in text for word in ("書き間違い", "取消", "取り消", "東商事"))
    assert cli.json("withdraw", "OLD-77", "--reason", "誤記")["id"] == following["id"]
    withdrawn = [entry["withdrawn"] for entry in cli.json("issued")]
    assert withdrawn == [True, True, False, False, True]


def test_revising_a_withdrawn_copy_at_its_own_revision_keeps_its_cover(specified):
    cover = {"established": "2001-04-01", "title": "屋内配線用"}
    issue_contract(specified, ["TV-5C"], "堺工業", number="OLD-77", revision="B", **cover)
    withdraw_document(specified, "OLD-77", "誤記")
    issued = issue_contract(specified, ["TV-5C"], revise="OLD-77", revision="B")
    assert "see that nobody keeps a withdrawn copy" in str(list(map(str, issued.warnings)))
    for words in ("2001年4月1日", "屋内配線用", "堺工業", "B版"):
        assert words in flowing_text(issued.pdf)


def test_a_revision_that_a_withdrawn_copy_bears_is_pointed_out(specified):
    issue_contract(specified, ["TV-5C"], "堺工業", number="OLD-77", revision="D")
    withdraw_document(specified, "OLD-77", "誤記")
    issue_contract(specified, ["TV-5C"], "堺工業", number="OLD-77", revision="B")
    for letter in "CD":
        edit(specified, "TV-5C", {"notes": letter})
        warnings = issue_contract(specified, ["TV-5C"], "堺工業").warnings
        assert any("also bears revision D" in warning for warning in warnings) == (letter == "D")


def test_a_number_that_was_given_here_is_never_begun_anew(specified, cli):
    number = cli.json(*CONTRACT)["document_number"]
    cli("withdraw", number, "--reason", "誤記")
    assert "cannot be issued twice" in cli.refused(*CONTRACT, "--number", number, "--revision", "1")
    for_another = ("issue", "TV-5C", "--contract", "--customer", "東商事", "--number", number)
    assert "already used" in cli.refused(*for_another)


def test_a_number_is_begun_anew_through_approval(specified):
    with accounts_of(specified.path, write=True) as accounts:
        accounts.add(Account(name="佐藤", role="editor"), "")
        accounts.add(Account(name="鈴木", role="approver"), "")
    set_company(specified, {"approval": "approve"})
    editor, approver = specified.acting_as("佐藤"), specified.acting_as("鈴木")
    for _ in range(3):
        asked = issue_contract(editor, ["TV-5C"], "堺工業", number="OLD-77", revision="B")
        (pending,) = list_requests(specified, pending_only=True)
        assert pending.lost_to is None
        document = approve_request(approver, asked.request_id).issued.document
        assert (document.document_number, document.revision_label) == ("OLD-77", "B")
        assert withdraw_document(approver, "OLD-77", "誤記").id == document.id


def test_a_revision_that_skips_others_is_pointed_out(specified):
    issue_contract(specified, ["TV-5C"], "堺工業", number="OLD-77", revision=3)
    edit(specified, "TV-5C", {"notes": "屋内用"})
    for revision, is_told in ((4, False), (40, True)):
        shown = issue_contract(specified, ["TV-5C"], "堺工業", revision=revision, preview=True)
        assert any("straight to" in str(warning) for warning in shown.warnings) == is_told
