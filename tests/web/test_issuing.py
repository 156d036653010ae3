"""Preview, findings, 発行."""

import re
from pathlib import Path
from urllib.parse import unquote

import pytest
from playwright.sync_api import expect

from cablespec import (
    issue_contract,
    save_cable,
    set_clause,
    set_company,
    set_material,
    withdraw_document,
)
from cablespec.web.app import create_app
from cablespec.web.workspace import Workspace
from tests.helpers import flowing_text
from tests.issuing import edit, own_cable
from tests.web.using import field, fill

FORM = {"kind": "contract", "part": "T-1", "customer": "見本商事", "note": "初回 <b>"}


class App:
    """A new run of the app, as a browser without scripts sees it."""

    def __init__(self):
        workspace = Workspace(Path("cablespec.db"))
        workspace.port = 8000
        self.client, self.home = create_app(workspace).test_client(), "http://127.0.0.1:8000"
        self.get(f"/?token={workspace.secret}")

    def get(self, path):
        return self.client.get(path, base_url=self.home, follow_redirects=True)

    def post(self, form):
        headers = {"Origin": self.home}
        return self.client.post("/issue", data=form, base_url=self.home, headers=headers)

    def previewed(self, form):
        """The form as it is sent with every finding ticked."""
        html = self.post(form | {"preview": "1"}).text
        ticks, (shown,) = (
            re.findall(f'name="{name}" value="(.*?)"', html) for name in ("accept", "shown")
        )
        return form | {"issue": "1", "shown": shown, "accept": ticks}


@pytest.fixture
def app(empty):
    set_clause(empty, "storage", {"title": "保管", "text": "屋内"})
    save_cable(empty, own_cable(clauses=["storage"]))
    return App()


def test_what_was_previewed_is_issued_or_it_is_refused(app, empty):
    meanwhile = [
        lambda: edit(empty, "T-1", {"jacket.diameter_mm": 7.5}),
        lambda: set_clause(empty, "storage", {"text": "屋外"}),
        lambda: set_material(empty, "PVC", {"name": "特殊ビニル"}),
        lambda: set_company(empty, {"contact": "03"}),
        lambda: issue_contract(empty, ["T-1"], "見本商事", language="ja"),
    ]
    for change in meanwhile:
        sent = app.previewed(FORM)
        change()
        refusal = app.post(sent)
        assert refusal.status_code == 400
        assert "changed since that preview" in refusal.text
        assert "初回 &lt;b&gt;" in refusal.text
    sent = app.previewed(FORM)
    for typed in ({"customer": "別の商事"}, {"note": ""}, {"language": "en"}, {"revision": "7"}):
        assert app.post(sent | typed).status_code == 400
    assert len(empty.issued_documents()) == 1

    edit(empty, "T-1", {"memo": "値上げ"})
    assert App().post(sent).status_code == 303
    assert "初回" in flowing_text(empty.reprint(2))


def test_a_specification_is_issued_once_even_across_a_restart(app, empty):
    sent = app.previewed(FORM | {"kind": "specification"})
    assert [run.post(sent).status_code for run in (app, App())] == [303, 400]


def test_a_second_tab_is_told_that_its_contract_is_already_issued(app, empty):
    sent = app.previewed(FORM)
    assert app.post(sent).status_code == 303
    html = app.get(app.post(sent).location or "/issue").text
    assert "It is already issued as SP-00001, revision 1." in html
    assert 'primary" href="/register/1.pdf"' in html
    assert len(empty.issued_documents()) == 1


def test_the_register_is_searched_by_part_of_a_name_in_any_legal_form(app, empty):
    issue_contract(empty, ["T-1"], "株式会社山田電機")
    save_cable(empty, own_cable(part_number="T"))
    for asked in ("customer=（株）山田電機", "customer=㈱山田", "part=t-", "part=－１"):
        assert "SP-00001" in app.get(f"/register?{asked}").text
    for asked in ("customer=㈱山本電機", "part=X", "part=T"):
        answer = app.get(f"/register?{asked}")
        assert (answer.status_code, "SP-00001" in answer.text) == (200, False)
        assert "No specification matches." in answer.text
    assert "株式会社山田電機" in app.get("/customers?words=㈱山田電機").text


def test_each_finding_is_accepted_once_but_a_draft_each_time(app, empty, cli):
    edit(empty, "T-1", {"jacket.colour.ja": "灰、黒、白", "status": "draft"})
    sent = app.previewed(FORM)
    assert len(sent["accept"]) == 2
    refusal = app.post(sent | {"accept": sent["accept"][:1], "force": "1"})
    assert (refusal.status_code, refusal.text.count('" checked><span>')) == (400, 1)
    assert app.post(sent).status_code == 303
    (entry,) = cli.json("issued")
    assert [finding["kind"] for finding in entry["accepted"]] == ["draft", "left_behind"]
    assert (entry["forced"], entry["findings"]) == (True, [])
    assert "the English is still" in app.get("/register").text
    assert len(app.previewed(FORM | {"customer": "別の商事"})["accept"]) == 1


def test_the_released_form_still_issues_and_warns(app, empty):
    edit(empty, "T-1", {"notes": "（記載例）屋内用"})
    assert app.post(FORM | {"issue": "1"}).status_code == 303
    assert re.search("notice warning.*example text is left", app.get("/register").text)
    edit(empty, "T-1", {"status": "draft"})
    assert app.post(FORM | {"issue": "1"}).status_code == 400
    assert app.post(FORM | {"issue": "1", "force": "1"}).status_code == 303


@pytest.mark.parametrize("typed", [{"number": "MH-1"}, {"revision": "3"}])
def test_a_specification_refuses_a_number_or_a_revision(app, empty, typed):
    refusal = app.post(FORM | {"kind": "specification", "issue": "1"} | typed)
    assert "gets its own number and revision" in refusal.text
    assert empty.issued_documents() == []


def test_the_editor_shows_the_condition_that_would_be_printed(app):
    assert 'placeholder="DC, 20 °C"' in app.get("/cable?part=T-1").text


def test_an_unprintable_character_links_to_its_field(app, empty):
    edit(empty, "T-1", {"clause.1.text.ja": "😀"})
    html = app.post(FORM | {"preview": "1"}).text
    assert "focus=clause.1.text.ja" in html
    assert 'name="issue"' not in html


def test_the_register_speaks_in_words_and_a_void_download_says_so(app, empty):
    save_cable(empty, own_cable(part_number="T-2"))
    issue_contract(empty, ["T-1", "T-2"], "A")
    edit(empty, "T-2", {"spec.inner_dc_resistance_ohm_per_km.max": 12})
    edit(empty, "T-2", {"conductor.material": "tinned-copper", "jacket.tolerance_mm": 0.3})
    html = app.get("/register").text
    assert "T-2: Inner conductor resistance Max" in html
    assert "Tinned" in html
    assert "±0.3" in html
    withdraw_document(empty, 1, "宛先の誤り")
    assert "取消 VOID" in unquote(app.get("/register/1.pdf").headers["Content-Disposition"])
    (void,) = re.findall('href="([^"]*)">Void PDF', app.get("/register").text)
    assert "VOID" in flowing_text(app.get(void).data)
    assert app.get("/register/1.pdf").data == empty.reprint(1)


def test_drafts_are_told_apart_and_go_once_their_document_is_issued(app, page):
    for customer in ("甲電機", "乙商事"):
        tab = page.context.new_page()
        tab.goto("/issue?part=T-1")
        with tab.expect_response(lambda answer: answer.request.method == "POST"):
            fill(tab, {"customer": customer})
        tab.close()
    page.goto("/issue?part=T-1&customer=甲電機")
    field(page, "preview").click()
    field(page, "issue").click()
    page.wait_for_url("**/register?*")
    page.goto("/")
    expect(page.locator(".offer b")).to_have_text(["Issue a specification · 乙商事 · T-1"])


def test_in_the_browser_the_findings_come_before_the_button(empty, page, cli):
    save_cable(empty, own_cable(notes="（記載例）屋内用"))
    page.goto("/issue?part=T-1&customer=Acme")
    expect(field(page, "issue")).to_have_count(0)
    page.click("#carried-on summary")
    fill(page, {"number": "MH-1"})
    page.check('[value="specification"]')
    expect(field(page, "number")).to_be_hidden()
    field(page, "preview").click()
    expect(page.locator("form[data-changed] .findings")).to_be_visible()
    with page.expect_popup() as editor:
        page.get_by_role("link", name="Mend").click()
    expect(field(editor.value, "notes.ja")).to_be_focused()
    field(page, "accept").check()
    field(page, "issue").click()
    expect(page.locator(".settled")).to_contain_text("Accepted at issue (1)")
    assert cli.json("issued")[0]["document_number"] == "SP-00001"
