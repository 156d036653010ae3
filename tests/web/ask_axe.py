"""Every page, in both languages. `make test-access` runs this; `make test` does not."""

from datetime import date

import pytest
from playwright.sync_api import expect

from cablespec import deliver_specification, issue_contract, save_cable, set_company
from cablespec.operations.catalogue.clauses import set_clause
from cablespec.operations.documents.receipts import record_receipt
from tests.issuing import edit, own_cable
from tests.offices import PASSWORD, STAFF, hire_staff, office_app, signed_in
from tests.web.inspecting import DESK, Inspector
from tests.web.test_approvals import FORM, request_approval
from tests.web.test_expired_session import end_all_sessions
from tests.web.using import field, fill

CUSTOMER = "東和電子工業株式会社"
TABLE = """品番,品名,内部導体材質,内部導体径,絶縁体材質,絶縁体外径,棚番
N-1,同軸,軟銅,1.4,PE,4.8,A1
N-2,同軸,軟銅,5,謎の樹脂,4.8,A2
"""


@pytest.fixture(params=["ja", "en"])
def inspector_at(request, browser, monkeypatch):
    monkeypatch.setenv("CABLESPEC_LANG", request.param)
    made = []

    def start(address):
        context = browser.new_context(
            base_url=address.partition("?")[0],
            viewport=DESK,
            locale=request.param,
            bypass_csp=True,
            ignore_https_errors=True,
        )
        context.set_default_timeout(60_000)
        made.append(Inspector(context.new_page(), request.param))
        made[-1].page.on("dialog", lambda question: question.accept())
        made[-1].page.goto(address)
        return made[-1]

    yield start
    for inspector in made:
        inspector.page.context.close()
    faults = [fault for inspector in made for fault in inspector.faults]
    assert not faults, "\n".join(faults)


@pytest.fixture
def maker(catalogue, every_kind):
    """With documents. `catalogue` comes first, or the office would lay it over this one later."""
    set_company(every_kind, {"name": "見本電線株式会社"})
    set_clause(every_kind, "PACK", {"title": "梱包", "text": "ドラム巻きとする。"})
    save_cable(every_kind, own_cable())
    issue_contract(every_kind, ["T-1"], CUSTOMER)
    record_receipt(every_kind, 1, returned_on=str(date.today()), scan=None)
    issue_contract(every_kind, ["5D-2V", "3D-2V"], "見本商事", force=True)
    issue_contract(every_kind, ["T-1"], standard=True, number="K-1")
    deliver_specification(every_kind, "K-1", "見本商事")
    edit(every_kind, "T-1", {"jacket.diameter_mm": 7.5})
    return every_kind


def first_of_kind(catalogue, kind):
    cables = catalogue.snapshot().select(())
    return next(cable.part_number for cable in cables if cable.kind == kind)


def submit(page, button, awaited):
    page.locator(button).first.click()
    page.wait_for_selector(awaited)


def sign_in(page, role):
    page.request.post("/login", form={"name": STAFF[role], "password": PASSWORD})


def test_the_first_start(address, inspector_at):
    inspector_at(address).inspect("welcome")


def test_a_damaged_catalogue(catalogue, address, inspector_at):
    edit(catalogue, "5D-2V", {"notes": "改訂"})
    catalogue.path.write_bytes(b"x" * 100 + catalogue.path.read_bytes()[100:])
    inspector_at(address).inspect("damaged")


def test_the_single_users_pages(maker, address, inspector_at):
    inspector = inspector_at(address)
    page = inspector.page
    for name, path in {
        "list": "/",
        "manage": "/manage?part=T-1",
        "materials": "/materials",
        "clauses": "/clauses",
        "clause": "/record/clause?code=PACK",
        "company": "/record/company",
        "customers": "/customers",
        "customer": f"/customer?name={CUSTOMER}",
        "history": "/history",
        "backups": "/backups",
        "office": "/office",
        "deliver": "/issue?kind=delivery&number=K-1",
        "register": "/register",
    }.items():
        inspector.visit(name, path)
    submit(page, ".popup summary", ".popup[open]")
    inspector.inspect("register-popup")
    page.focus(".popup[open] [name=reason]")
    page.keyboard.press("Escape")
    expect(page.locator(".popup:not([open]) summary:focus")).to_be_visible()
    page.goto("/")
    with page.expect_navigation():
        field(page, "family").press("ArrowDown")
    expect(field(page, "family")).to_be_focused()
    page.request.post(
        "/office", form={"name": "管理", "password": PASSWORD, "password_again": PASSWORD}
    )
    inspector.visit("office-steps", "/office")
    page.goto("/excel")
    inspector.inspect("excel")
    field(page, "file").set_input_files({"name": "a.csv", "mimeType": "", "buffer": TABLE.encode()})
    submit(page, "main form .primary", "[data-redraws]")
    inspector.inspect("import")
    page.select_option("select[name=ours]", index=1)
    submit(page, "main form .primary", "main .notice")
    inspector.inspect("import-checked")
    page.goto("/record/polymer?code=PE")
    fill(page, {"rf_permittivity": "2.4"})
    submit(page, "[name=check]", ".effects")
    expect(page.locator("main")).to_be_focused()
    inspector.inspect("material")
    page.goto("/issue?part=5C-2V")
    fill(page, {"customer": "東和電子工業"})
    submit(page, "[name=preview]", ".findings")
    inspector.inspect("issue")


def test_the_editor(maker, address, inspector_at):
    inspector = inspector_at(address)
    page = inspector.page
    kinds = {cable.kind: cable.part_number for cable in maker.snapshot().select(())}
    for kind, part in (kinds | {"coaxial": "T-1"}).items():
        page.goto(f"/cable?part={part}")
        expect(page.locator("#sheet iframe")).to_be_visible()
        inspector.inspect(f"editor-{kind}")
    # The editor scrolls within the window, so only a tall one shows all of it.
    page.set_viewport_size(DESK | {"height": 4400})
    inspector.visit("editor-new", "/new?like=RG-213/U")
    page.set_viewport_size(DESK)
    page.goto("/cable?part=T-1")
    fill(page, {"part_number": "T-2"})
    submit(page, ".bar [name=save]", ".question")
    inspector.inspect("editor-question")
    fill(page, {"part_number": "T-1", "conductor.diameter_mm": "太い"})
    page.wait_for_selector("form.stale")
    inspector.inspect("editor-stale")
    submit(page, ".bar [name=save]", ".typing > .notice.bad")
    inspector.inspect("editor-errors")
    page.goto("/?q=T-1")
    page.wait_for_selector(".offer")
    inspector.inspect("unsaved")


def test_the_editor_keeps_the_focus_when_it_redraws(every_kind, address, page):
    page.goto(f"/cable?part={first_of_kind(every_kind, 'multicore')}")
    for control, key in [
        ('[data-action="add element"]', "Enter"),
        ('[data-action="in element.2"]', "Enter"),
        ('[data-action="remove element.1"]', "Enter"),
        ("#put-back", "Enter"),
        ('[data-action="add"]', "Enter"),
        ('[data-action="add clause"]', "Enter"),
        ('[name="element.1.form"]', "ArrowDown"),
        ('[name="kind"]', "ArrowDown"),
    ]:
        old = field(page, "part_number").element_handle()
        page.press(control, key)
        old.wait_for_element_state("hidden")
        expect(page.locator("#fields :focus"), control).to_be_in_viewport()


def test_the_clerks_pages(maker, office_address, inspector_at):
    hire_staff(maker)
    inspector = inspector_at(office_address)
    page, multicore = inspector.page, first_of_kind(maker, "multicore")
    fill(page, {"name": STAFF["viewer"], "password": "a slip"})
    submit(page, ".primary", "[role=alert]")
    inspector.inspect("sign-in", on_phone=True)
    sign_in(page, "viewer")
    for name, path in {
        "search": "/?frequency=100&length=30&impedance=50",
        "cable": "/view?part=T-1&frequency=100",
        "cable-multicore": f"/view?part={multicore}",
        "compare": "/compare?part=5D-2V&part=3D-2V&part=T-1",
        "before-download": "/datasheets?part=T-1&language=en",
        "mass": f"/bom?part={multicore}",
        "clerks-register": "/register",
        "password": "/password",
        "refusal": "/history",
        "guide": "/guide",
        "build": "/build",
    }.items():
        inspector.visit(name, path, on_phone=True)
    submit(page, "form:has([value=sheets]) button", "main [role=status]")
    inspector.inspect("built", on_phone=True)


def test_the_offices_pages(maker, office_address, inspector_at):
    hire_staff(maker)
    set_company(maker, {"approval": "approve"})
    app = office_app(maker)
    editor = signed_in(app, "editor")
    editor.environ_base["HTTP_ACCEPT_LANGUAGE"] = "en"
    request_approval(editor, FORM | {"customer": CUSTOMER})
    request_approval(editor, FORM | {"part": "5C-2V"})
    signed_in(app, "approver").post("/requests/2/reject", data={"reason": "外径を確認してください"})
    inspector = inspector_at(office_address)
    page = inspector.page
    sign_in(page, "editor")
    inspector.visit("waiting", "/?q=T-1")
    sign_in(page, "admin")
    inspector.visit("requests", "/requests")
    inspector.visit("request", "/requests/1")
    page.goto("/people")
    page.locator("main [name=name]").first.fill("新人 三郎")
    submit(page, "main .primary", ".handed")
    submit(page, ".own-menu summary", ".own-menu[open]")
    inspector.inspect("people")
    page.goto("/register")
    submit(page, ".popup:has([name=scan]) summary", ".popup[open]")
    page.locator(".popup[open] [name=date]").fill("2999-01-01")
    submit(page, ".popup[open] .primary", "main > [role=alert]")
    inspector.inspect("receipt-again")
    end_all_sessions()
    submit(page, "main .primary", "dialog[open]")
    inspector.inspect("sign-in-again")
    page.keyboard.press("Escape")
    page.wait_for_selector(".failure")
    inspector.inspect("failure")
    page.keyboard.press("Escape")
    expect(page.locator(".failure")).to_have_count(0)
