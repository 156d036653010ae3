"""Standard specifications, their deliveries, lettered revisions and added parts."""

import re
import shutil
import sqlite3
from contextlib import closing
from datetime import date
from pathlib import Path

import pytest

from cablespec import (
    Catalogue,
    copy_cable,
    diff_since_issue,
    issue_contract,
    list_issued,
    rename_cable,
    save_cable,
    set_company,
    withdraw_document,
)
from cablespec.model.near_twins import may_be_a_person
from cablespec.model.revisions import Revision, read_revision
from cablespec.operations.catalogue.customers import merge_customers, set_customer
from cablespec.operations.documents.deliveries import deliver_specification
from cablespec.operations.documents.register import documents_to_revise, holders_of
from cablespec.support.problems import CablespecError
from tests.helpers import flowing_text, squeezed
from tests.issuing import edit, own_cable

STANDARD = ("--contract", "--standard")


@pytest.fixture
def maker(empty):
    set_company(empty, {"name.ja": "見本電線", "name.en": "Mihon", "pdf_engine": "plutoprint"})
    for size in (1, 2, 3):
        save_cable(empty, own_cable(part_number=f"T-{size}"))
    return empty


def states(catalogue, part=None):
    return [
        (entry.document.customer, entry.document.revision_label, entry.outdated, entry.superseded)
        for entry in list_issued(catalogue, part)
        if not entry.document.withdrawal
    ]


@pytest.mark.parametrize(
    ("typed", "following"),
    [
        ("A", "B"),
        ("ｃ", "D"),
        ("Z", "AA"),
        ("AZ", "BA"),
        ("ZZ", "AAA"),
        ("９", "10"),
        ("第４版", "5"),
        ("初版", "2"),
        ("Rev.F", "G"),
    ],
)
def test_letters_go_on_as_letters(typed, following):
    revision = read_revision(typed)
    assert Revision(revision.number + 1, revision.lettered).label == following


def test_one_number_serves_many_customers_and_gains_a_size(maker, cli):
    carried = ("--number", "MH-7", "--revision", "C", "--established", "2009年4月1日")
    first = cli.json("issue", "T-1", "T-2", *STANDARD, *carried, "--title", "T 形")
    assert (first["revision"], first["revision_label"], first["customer"]) == (3, "C", "")
    assert Path(first["path"]).name == "MH-7_T-1+T-2_revC.pdf"
    east, west = (cli.json("deliver", "mh-7", "--customer", name) for name in ("東商事", "西電機"))
    assert Path(east["path"]).name == "MH-7_revC_東商事_2.pdf"
    assert cli.json("deliver", "MH-7", "--customer", "東 商事 御中") == east | {"recorded": False}
    assert not cli.json("issue", "T-2", "T-1", *STANDARD)["recorded"]

    cli("receipt", east["id"])
    assert [row["id"] for row in cli.json("issued", "--awaiting")] == [west["id"]]
    assert [bool(row["receipt"]) for row in cli.json("issued")] == [False, True, False]
    assert cli("issued").stdout.count("not returned") == 1

    second = cli.json("issue", "T-2", "T-3", "--contract", "--revise", "MH-7")
    kept = ("document_number", "kind", "title", "established")
    assert [second[key] for key in kept] == ["MH-7", "standard", "T 形", "2009-04-01"]
    cli("deliver", "MH-7", "--customer", "東商事")
    assert states(maker) == [
        ("", "C", True, True),
        ("東商事", "C", True, True),
        ("西電機", "C", True, False),
        ("", "D", False, False),
        ("東商事", "D", False, False),
    ]
    assert states(maker, "T-1") == states(maker)[:3]
    assert [entry.holder for entry in holders_of(maker, "T-2")] == ["東商事", "西電機"]
    assert maker.reprint("MH-7") == Path(second["path"]).read_bytes()
    assert cli.json("issue", "T-1", *STANDARD)["document_number"] == "SP-00001"


def test_a_delivery_prints_the_revision_as_it_was_issued(maker, cli):
    issue_contract(maker, ["T-1"], standard=True, number="MH-7", language="ja")
    edit(maker, "T-1", {"jacket.diameter_mm": 7.5})
    issue_contract(maker, ["T-1"], standard=True)
    before = deliver_specification(maker, "MH-7", "東商事")
    assert before.warnings == []

    edit(maker, "T-1", {"jacket.diameter_mm": 7.9})
    assert documents_to_revise(maker, "T-1") == [
        "Standard specification MH-7, revision 2, now needs revising"
    ]
    (change,) = diff_since_issue(maker, "T-1", customer="東").inputs
    assert (change.before, change.after) == (7.5, 7.9)
    set_company(maker, {"name.ja": "新社名"})
    withdraw_document(maker, 1, "誤り")
    cli("rename", "T-1", "T-9")
    cli("remove", "T-9")
    after = deliver_specification(maker, "MH-7", "西電機")
    assert "have changed since revision 2" in after.warnings[0]
    text = flowing_text(after.pdf)
    assert text == flowing_text(before.pdf).replace("東商事", "西電機")
    assert "西電機御中" in text and "7.5" in text and "標準仕様書" in text
    with closing(sqlite3.connect(maker.path)) as database:
        assert "原価" not in str(database.execute("SELECT * FROM document_sources").fetchall())


def test_a_contract_of_the_last_release_is_delivered_only_while_it_prints_the_same():
    shutil.copy(Path(__file__).parents[2] / "data/catalogue-0.2.0.db", "old.db")
    old = Catalogue.open("old.db")
    # The rename that outdated its contract.
    old.undo()
    contract = old.issued_documents()[1]
    shutil.copy("old.db", "undelivered.db")
    undelivered = Catalogue.open("undelivered.db")
    deliver_specification(old, contract.document_number, "North")
    for catalogue in (old, undelivered):
        set_company(catalogue, {"contact": "a new number"})
    assert deliver_specification(old, contract.document_number, "South").is_new
    with pytest.raises(CablespecError, match=r"cannot be printed as it was issued.*--revise"):
        deliver_specification(undelivered, contract.document_number, "South")


def test_a_note_for_one_customer_reaches_no_other(maker):
    first = issue_contract(maker, ["T-1"], "東商事", note="東様の特価品").document
    issue_contract(maker, ["T-1", "T-2"], revise=first.document_number, note="東様のご要望")
    text = flowing_text(deliver_specification(maker, first.document_number, "西電機").pdf)
    assert "東" not in text and "納入仕様書" in text
    own = deliver_specification(maker, first.document_number, "東商事")
    assert (own.is_new, own.document.kind) == (False, "contract")
    assert "東様の特価品" in flowing_text(own.pdf)


def test_a_revised_contract_goes_on_with_its_new_parts(maker):
    def issue(*parts, customer="東商事", **options):
        document = issue_contract(maker, parts, customer, **options).document
        return document.document_number, document.revision, document.language

    assert issue("T-1", language="ja") == ("SP-00001", 1, "ja")
    assert issue("T-1", "T-2", customer=None, revise="SP-00001") == ("SP-00001", 2, "ja")
    edit(maker, "T-2", {"jacket.diameter_mm": 7.5})
    assert issue("T-1", "T-2", language="ja") == ("SP-00001", 3, "ja")
    assert issue("T-1", "T-2", language="ja", title="題") == ("SP-00001", 4, "ja")
    assert issue("T-1") == ("SP-00002", 1, "ja-en")
    set_customer(maker, "東ホールディングス", {"department": "購買部", "language": "en"})
    merge_customers(maker, "東商事", "東ホールディングス")
    assert issue("T-1", "T-2") == ("SP-00001", 5, "en")
    last = maker.issued_documents()[-1]
    assert (last.customer, last.department, last.title) == ("東ホールディングス", "購買部", "題")
    assert last.established == date.today()


def test_the_customers_language_is_used_where_the_revision_has_it(maker):
    set_customer(maker, "Acme", {"language": "en"})
    issue_contract(maker, ["T-1"], standard=True, number="BOTH")
    issue_contract(maker, ["T-2"], standard=True, number="JA", language="ja")
    edit(maker, "T-3", {"notes": "屋内用"})
    issue_contract(maker, ["T-3"], standard=True, number="HALF")
    made = [deliver_specification(maker, number, "Acme") for number in ("BOTH", "JA", "HALF")]
    assert [(own.document.language, len(own.warnings)) for own in made] == [
        ("en", 0),
        ("ja", 1),
        ("ja-en", 1),
    ]
    assert diff_since_issue(maker, "T-1", customer="Acme").inputs == []
    again = deliver_specification(maker, "BOTH", "Acme", language="ja")
    assert again.pdf == made[0].pdf and "withdraw that copy first" in again.warnings[0]
    with pytest.raises(CablespecError, match="was issued in Japanese"):
        deliver_specification(maker, "JA", "Other", language="en")


def test_a_withdrawn_revision_takes_its_deliveries_and_a_delivery_goes_alone(maker, cli):
    def deliver(customer):
        return cli.json("deliver", "MH-7", "--customer", customer)

    cli("issue", "T-1", *STANDARD, "--number", "MH-7", "--revision", "A")
    cli("withdraw", deliver("東商事")["id"], "--reason", "部署の誤り")
    assert deliver("東商事")["recorded"]
    cli("issue", "T-1", "T-2", "--contract", "--revise", "MH-7")
    void = deliver("東商事")
    assert "delivery to 東商事 is withdrawn" in cli("withdraw", "MH-7", "--reason", "誤り").stderr
    assert states(maker) == [("", "A", False, False), ("東商事", "A", False, False)]
    assert "取消 VOID_MH-7_revB_東商事" in cli.json("reprint", void["id"], "--out", ".")["path"]
    assert deliver("西電機")["revision_label"] == "A"
    cli("withdraw", 1, "--reason", "誤り")
    assert "has been withdrawn" in cli.refused("deliver", "MH-7", "--customer", "北")
    assert cli.json("issue", "T-1", "--contract", "--revise", "MH-7")["revision_label"] == "C"


def test_a_restore_keeps_what_was_issued_since_and_can_deliver_it(maker):
    maker.backup("before.db")
    save_cable(maker, own_cable(part_number="NEW"))
    issue_contract(maker, ["NEW"], standard=True, number="MH-7", revision="C", title="題")
    deliver_specification(maker, "MH-7", "東商事")
    restored = Catalogue.restore("before.db", maker.path)
    document = deliver_specification(restored, "MH-7", "西電機").document
    assert (document.id, document.revision_label, document.title) == (3, "C", "題")


def test_a_near_twin_is_warned_of(maker):
    issue_contract(maker, ["T-1"], "見本商事株式会社")
    made = deliver_specification(maker, "SP-00001", "見本商事(株)")
    assert made.is_new
    assert "is much like 見本商事株式会社" in made.warnings[0]


def test_up_to_24_parts_have_a_short_file_name(maker, cli):
    parts = [f"T-{size}" for size in range(1, 25)]
    for part in parts[3:]:
        save_cable(maker, own_cable(part_number=part))
    made = cli.json("issue", *parts, *STANDARD)
    assert Path(made["path"]).name == "SP-00001_T-1(+23)_rev1.pdf"


def test_bad_input_is_told_and_records_nothing(maker, cli):
    cli("issue", "T-1", *STANDARD, "--number", "MH-7", "--revision", "C")
    cli("issue", "T-1", "--contract", "--customer", "東商事", "--number", "MH-8")
    cli("issue", "T-1", "--customer", "東商事")
    before = Path("cablespec.db").read_bytes()
    revise = "issue T-1 T-2 --contract --revise"
    for command, exit_code, told in [
        ("deliver MH-9 --customer A", 1, 'no specification has the number "MH-9"'),
        ("deliver SP-00001 --customer A", 1, "is a product specification"),
        ("deliver MH-7 --customer=", 1, "The customer is empty"),
        (f"{revise} MH-9", 1, "no specification has the number"),
        (f"{revise}= --customer A", 2, "--revise needs a value"),
        (f"{revise} MH-7 --revision B", 1, "revision B is not after revision C"),
        (f"{revise} MH-7 --revision C", 1, "revision C has been issued"),
        (f"{revise} MH-7 --revision 9", 1, "revision 9 cannot follow revision C"),
        (f"{revise} MH-7 --revision C2", 2, "is not a revision"),
        (f"{revise} MH-7 --revision 0", 2, "is not a revision"),
        (f"{revise} MH-7 --revision II", 2, "is not a revision"),
        (f"{revise} MH-7 --established 2009/2/30", 1, "is not a date"),
        (f"{revise} MH-7 --established 2999-04-01", 1, "is in the future"),
        (f"{revise} MH-7 --customer A", 1, "has no customer"),
        (f"{revise} MH-7 --number MH-1", 1, "keeps its number, MH-7"),
        (f"{revise} MH-8 --customer A", 1, "is the contract with 東商事"),
        (f"{revise} MH-8 --standard", 1, "is the contract with 東商事"),
        ("issue T-2 --contract --standard --number MH-7", 1, "change its parts with --revise"),
        ("issue T-2 --contract --standard --customer A", 2, "takes no --customer"),
        ("issue T-2 --standard", 2, "add --contract"),
        ("issue T-2 --contract", 2, "--customer is missing"),
    ]:
        assert told in cli(*command.split(), exit_code=exit_code).stderr, command
    assert Path("cablespec.db").read_bytes() == before


def test_an_english_delivery_of_a_revision_in_both_has_an_english_history(maker):
    issue_contract(maker, ["T-1"], standard=True, number="MH-7")
    edit(maker, "T-1", {"jacket.colour": {"ja": "灰", "en": "Grey"}, "clause.1.title.ja": "荷姿"})
    issue_contract(maker, ["T-1", "T-2"], revise="MH-7")
    text = flowing_text(deliver_specification(maker, "MH-7", "Acme", language="en").pdf)
    assert "Black→Grey" in text
    assert re.findall("[ぁ-鿿]+", text) == []


def test_another_customers_copy_of_a_contract_tells_nothing_of_its_changes(maker):
    issue_contract(maker, ["T-1", "T-2"], "甲社", number="K-1", title="甲社向け特注")
    edit(maker, "T-1", {"jacket.diameter_mm": 7.5})
    own = issue_contract(maker, ["T-1"], revise="K-1", title="同軸")
    other = deliver_specification(maker, "K-1", "乙社")
    for secret in ("T-2", "甲社向け", "→"):
        assert secret in flowing_text(own.pdf) and secret not in flowing_text(other.pdf)
    assert "再発行" not in flowing_text(other.pdf) and other.findings == []


def test_another_customer_is_told_what_differs_from_the_revision_that_they_hold(maker):
    def revised(mm, **options):
        edit(maker, "T-1", {"jacket.diameter_mm": mm})
        return issue_contract(maker, ["T-1"], "甲社", number="K-1", language="ja", **options)

    revised(7.3)
    deliver_specification(maker, "K-1", "乙社")
    revised(7.41)
    withdraw_document(maker, deliver_specification(maker, "K-1", "乙社").document.id, "誤り")
    revised(7.5, note="甲社の要望")
    text = flowing_text(deliver_specification(maker, "K-1", "乙社").pdf)
    assert "外径7.3±0.5mm→7.5±0.5mm" in text
    assert "7.41" not in text and "甲社" not in text


def test_a_delivery_that_names_another_customer_is_found_before_it_is_recorded(maker, cli):
    for name in ("甲商事株式会社", "Acme", "Door", "乙"):
        set_customer(maker, name, {"department": "購買部"})
    edit(maker, "T-1", {"notes": "Indoor, as ACME asked"})
    issue_contract(maker, ["T-1"], standard=True, number="K-1", title="甲商事向け、乙種")
    told = cli.refused("deliver", "K-1", "--customer", "丙社", "--strict")
    assert re.findall(r"another customer, (\w+)", told) == ["甲商事株式会社", "Acme"]
    assert len(maker.issued_documents()) == 1
    (finding,) = cli.json("deliver", "K-1", "--customer", "Acme")["findings"]
    assert finding["kind"] == "other_customer" and "甲商事向け" in finding["message"]


def test_a_delivery_tells_of_what_was_let_pass_for_the_first_customer(maker):
    edit(maker, "T-1", {"jacket.colour": {"ja": "灰", "en": "Black"}})
    issue_contract(maker, ["T-1"], "㈱甲電設 資材部", number="K-1", title="甲電設様 堺工場向け")
    other = deliver_specification(maker, "K-1", "乙社", preview=True)
    assert [finding.kind for finding in other.findings] == ["other_customer"]
    issued_with, whose, title = other.remarks
    assert whose.startswith("K-1 is the contract with ㈱甲電設")
    assert "was issued with this finding: T-1" in issued_with and "Black" in issued_with
    assert "written for ㈱甲電設 資材部" in title


def test_a_contract_for_one_who_holds_a_delivery_says_so(maker):
    issue_contract(maker, ["T-1"], "甲社", number="K-1")
    deliver_specification(maker, "K-1", "乙社")
    (remark,) = issue_contract(maker, ["T-1"], "乙社", preview=True).remarks
    assert remark.startswith("乙社 already holds K-1")


def test_a_receipt_by_a_number_that_two_hold_is_refused(maker, cli):
    issue_contract(maker, ["T-1"], "甲社", number="K-1")
    deliver_specification(maker, "K-1", "乙社")
    assert "1 (甲社), 2 (乙社)" in cli.refused("receipt", "K-1")
    cli("receipt", "2")


def test_a_name_that_may_be_a_persons_is_remarked_on(maker):
    firms = ("山田 花子 様", "山田 資材部", "㈱山田 電機", "山田商事", "山田 資材部 第二 購買課")
    assert may_be_a_person("東北計器株式会社 資材部 佐藤 一郎")
    assert may_be_a_person("西部機器株式会社 資材部 田中")
    assert not may_be_a_person("西部機器株式会社 資材部 購買課")
    assert not any(map(may_be_a_person, firms))
    (remark,) = issue_contract(maker, ["T-1"], "山田　花子", preview=True).remarks
    assert "for a person" in remark


@pytest.mark.parametrize(
    ("typed", "printed", "is_found"),
    [
        ("C-0123 青葉工業 大阪", "大阪御中", True),
        ("青葉工業 ０６－１２３４－５６７８", "御中", True),
        ("#N/A", "御中", True),
        ("西部機器株式会社 中央電業株式会社", "御中", True),
        ("青葉工業 田中様（至急）", "（至急）", True),
        ("青葉工業 御中 鈴木様", "鈴木様", True),
        ("青葉工業 購買部 各位", "各位", False),
        ("御殿場 仕様 研究所", "研究所御中", False),
        ("3M Japan 2000", "2000御中", False),
    ],
)
def test_an_addressee_that_is_more_than_a_name_is_found(maker, typed, printed, is_found):
    shown = issue_contract(maker, ["T-1"], typed, preview=True, language="ja")
    assert any(finding.kind == "addressee" for finding in shown.findings) == is_found
    text = flowing_text(shown.pdf)
    assert squeezed(printed) in text and text.count("御中") == (typed + printed).count("御中")


@pytest.mark.parametrize("typed", ["青葉工業 佐藤様", "北陸防災 殿", "東和電機 御中"])
def test_an_honorific_typed_with_the_name_is_no_change_of_addressee(maker, typed):
    issue_contract(maker, ["T-1"], typed, number="K-1")
    assert "宛名" not in flowing_text(issue_contract(maker, ["T-1", "T-2"], revise="K-1").pdf)
    set_customer(maker, typed, {"department": "資材部"})
    text = flowing_text(issue_contract(maker, ["T-1", "T-2"], revise="K-1").pdf)
    assert "宛名" in text and not re.search("(様|殿|御中)(資材部)?(様|殿|御中)", text)


def test_another_subject_is_said_to_replace_the_customers_contract(maker):
    issue_contract(maker, ["T-1"], "西武通信", number="K-1", title="A棟")
    shown = issue_contract(maker, ["T-1"], "西武通信", title="B棟", preview=True)
    assert any("K-1" in warning and "A棟" in warning for warning in shown.warnings)
    meant = issue_contract(maker, ["T-1"], revise="K-1", title="B棟", preview=True)
    assert not any("A棟" in warning for warning in meant.warnings)


def test_a_name_corrected_after_a_withdrawal_starts_a_contract_of_its_own(maker):
    wrong = issue_contract(maker, ["T-1"], "南海電設", title="南海ビル工事").document
    withdraw_document(maker, wrong.id, "宛先間違い")
    set_customer(maker, "南海電設", {"name": "南洋電設"})
    right = issue_contract(maker, ["T-1"], "南洋電設")
    assert right.document.revision == 1 and "南海" not in flowing_text(right.pdf)


@pytest.mark.parametrize("condition", [None, "AC 1分間"])
def test_a_withstand_voltage_with_no_condition_is_remarked_on(maker, condition):
    edit(maker, "T-1", {"spec.withstand_voltage_v": {"min": 1000, "condition": condition}})
    remarks = issue_contract(maker, ["T-1"], "甲社", preview=True).remarks
    assert any("AC or DC" in remark for remark in remarks) == (condition is None)


def test_a_note_that_an_english_revision_leaves_out_is_remarked_on(maker):
    issue_contract(maker, ["T-1"], "甲社", number="K-1", note="包装を追加", language="ja")
    shown = issue_contract(maker, ["T-1"], revise="K-1", language="en", preview=True)
    assert any("Japanese note of revision 1" in remark for remark in shown.remarks)


def test_a_renamed_customers_contract_can_be_revised_for_that_alone(maker):
    issue_contract(maker, ["T-1"], "山川電機", number="K-1")
    deliver_specification(maker, "K-1", "乙社")
    set_customer(maker, "山川電機", {"name": "ヤマカワ"})
    again = issue_contract(maker, ["T-1"], "ヤマカワ")
    assert again.document.revision == 1 and "former name" in again.warnings[0]
    revised = issue_contract(maker, ["T-1"], revise="K-1")
    assert "宛名山川電機→ヤマカワ" in flowing_text(revised.pdf)
    theirs = flowing_text(deliver_specification(maker, "K-1", "乙社").pdf)
    assert "山川" not in theirs and "ヤマカワ" not in theirs and "宛名" not in theirs


def test_a_dropped_part_and_another_spelling_are_remarked_on(maker):
    issue_contract(maker, ["T-1", "T-2"], "Nordic AB", number="K-1")
    dropped = issue_contract(maker, ["T-1"], revise="K-1", preview=True)
    assert dropped.remarks == ["it no longer has T-2, which revision 1 has"]
    (remark,) = issue_contract(maker, ["T-3"], "nordic ab", preview=True).remarks
    assert remark.endswith("registered as Nordic AB")


def test_a_number_that_has_gone_to_another_cable_is_compared_with_what_it_was(maker):
    issue_contract(maker, ["T-1", "T-2"], "甲社", number="K-1", language="ja")
    rename_cable(maker, "T-1", "T-1-OLD")
    assert [own.after for own in diff_since_issue(maker, "T-2").inputs] == ["T-1-OLD"]
    copy_cable(maker, "T-1-OLD", "T-1")
    edit(maker, "T-1", {"jacket.diameter_mm": 7.5})
    revised = issue_contract(maker, ["T-1", "T-2"], revise="K-1")
    text = flowing_text(revised.pdf)
    assert "T-1シース外径7.3±0.5mm→7.5±0.5mm" in text and "削除" not in text
    withdraw_document(maker, "K-1", "誤記")
    (remark,) = issue_contract(maker, ["T-1", "T-2"], revise="K-1", preview=True).remarks
    assert remark.endswith("as in revision 2, which was withdrawn: 誤記")


def test_a_change_since_the_revision_is_a_finding_of_its_delivery(maker, cli):
    issue_contract(maker, ["T-1"], standard=True, number="K-1")
    edit(maker, "T-1", {"jacket.diameter_mm": 7.5})
    (finding,) = cli.json("deliver", "K-1", "--customer", "乙社")["findings"]
    assert finding["kind"] == "changed_since"


def test_a_refused_language_names_the_text_in_its_way(maker):
    edit(maker, "T-1", {"notes": "屋内用"})
    issue_contract(maker, ["T-1"], standard=True, number="K-1", title="同軸", note="新規")
    with pytest.raises(CablespecError) as refusal:
        deliver_specification(maker, "K-1", "Acme", language="en")
    assert all(text in str(refusal.value) for text in ("T-1", "屋内用", "同軸"))


def test_a_japanese_note_does_not_stop_the_english_copy_that_a_customer_is_used_to(maker):
    issue_contract(maker, ["T-1"], standard=True, number="K-1")
    deliver_specification(maker, "K-1", "Acme", language="en")
    edit(maker, "T-1", {"jacket.diameter_mm": 7.5})
    issue_contract(maker, ["T-1"], revise="K-1", note="外径を変更")
    copy = deliver_specification(maker, "K-1", "Acme")
    assert copy.document.language == "en" and "left out of the English" in copy.warnings[0]
    assert "Changed:Jacketdiameter" in flowing_text(copy.pdf) and "外径" not in flowing_text(
        copy.pdf
    )


def test_a_change_in_one_language_is_not_repeated_in_the_other(maker):
    def history(japanese, english):
        edit(maker, "T-1", {"notes": {"ja": japanese, "en": english}})
        return flowing_text(issue_contract(maker, ["T-1"], standard=True).pdf)

    history("屋内用", "Indoor")
    history("屋外用", "Indoor")
    text = history("屋外用", "Outdoor")
    assert (text.count("屋内用"), text.count("Indoor")) == (1, 1)
    assert "(Japanesewording)" in text and "（英文）" in text


def test_numbered_revisions_do_not_turn_into_letters(maker):
    issue_contract(maker, ["T-1"], standard=True, number="K-1", revision=3)
    with pytest.raises(CablespecError, match=r"cannot follow revision 3.*revision 4"):
        issue_contract(maker, ["T-1", "T-2"], revise="K-1", revision="D")


@pytest.mark.parametrize("title", ["御中", "様", " 殿 御中"])
def test_a_title_alone_is_no_customer(maker, title):
    with pytest.raises(CablespecError, match="only an honorific"):
        issue_contract(maker, ["T-1"], title)
    with pytest.raises(CablespecError, match="only an honorific"):
        set_customer(maker, title, {"department": "購買部"})


def test_japanese_messages_word_a_revision_and_a_date_as_the_cover_does(maker):
    for part, revision, worded in (("T-1", "C", "（C版）"), ("T-2", 3, "（第3版）")):
        issue_contract(maker, [part], standard=True, revision=revision)
        edit(maker, part, {"jacket.diameter_mm": 7.5})
        assert worded in documents_to_revise(maker, part)[0].in_language("ja")
    with pytest.raises(CablespecError) as refusal:
        issue_contract(maker, ["T-3"], standard=True, established="2999/4/1")
    assert refusal.value.message.in_language("ja").startswith("制定日")
