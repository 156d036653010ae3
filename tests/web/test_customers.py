from pathlib import Path

from playwright.sync_api import expect

from cablespec.operations.catalogue.customers import list_customers, set_customer
from cablespec.operations.documents.receipts import list_receipts
from tests.customers import TOWA, TWIN, contract, scan
from tests.web.using import downloaded, field, fill, press


def names(catalogue):
    return [customer.name for customer in list_customers(catalogue)]


def test_a_twin_is_asked_about_then_merged_and_its_copy_comes_back(catalogue, page):
    contract(catalogue, TWIN)
    page.goto("/")
    press(page, "Customers")
    press(page, "Add")
    fill(page, {"name": TOWA, "department": "<b>資材部</b>"})
    page.click("[name=save]")
    expect(page.locator(".question")).to_contain_text(f"Open {TWIN}")
    assert names(catalogue) == [TWIN]
    press(page, "It is another customer: save it")

    press(page, "Customers")
    press(page, TWIN)
    field(page, "into").select_option(TOWA)
    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "Merge")
    assert names(catalogue) == [TOWA]
    expect(field(page, "department")).to_have_value("<b>資材部</b>")

    signed = scan()
    Path("受領.pdf").write_bytes(signed)
    page.get_by_text("Record the return").click()
    field(page, "scan").set_input_files("受領.pdf")
    press(page, "Record")
    expect(page.locator("h1")).to_have_text(TOWA)
    assert downloaded(page, "Signed copy") == signed
    press(page, "Customers")
    expect(page.locator("tbody")).to_contain_text("Returned")


def test_a_form_does_not_overwrite_what_changed_meanwhile(catalogue, client):
    set_customer(catalogue, TOWA, {"honorific": "殿"})
    form = {"was.name": TOWA, "name": TOWA, "department": "資材部"}
    answer = client.post("/customer", data=form)
    assert answer.status_code == 409
    assert 'name="department" value="資材部"' in answer.text
    assert 'name="honorific" value="殿"' in answer.text
    assert list_customers(catalogue)[0].department is None
    client.post("/customer", data=form | {"was.honorific": "殿", "honorific": "殿"})
    assert list_customers(catalogue)[0].department == "資材部"


def test_adding_a_name_again_does_not_blank_that_customer(catalogue, client):
    set_customer(catalogue, TOWA, {"department": "資材部"})
    assert "is a customer already" in client.post("/customer", data={"name": TOWA}).text
    assert list_customers(catalogue)[0].department == "資材部"


def test_a_receipt_goes_back_only_to_the_app(catalogue, client):
    contract(catalogue, TOWA)
    refused = client.post("/register/1/receipt", data={"date": "2999-01-01"})
    assert (refused.status_code, list_receipts(catalogue)) == (400, {})
    assert client.post("/register/1/receipt", data={"back": "//elsewhere"}).location == "/"


def test_a_refused_receipt_keeps_its_form(catalogue, client):
    contract(catalogue, TOWA)
    refused = client.post("/register/1/receipt", data={"date": "2999-01-01", "back": "/customers"})
    for kept in ('action="/register/1/receipt"', 'value="2999-01-01"', 'value="/customers"'):
        assert kept in refused.text
    assert "in the future" in refused.text


def test_a_stale_tab_does_not_correct_a_receipt_that_it_never_saw(catalogue, client):
    contract(catalogue, TOWA)
    assert 'name="as_first"' in client.get("/register").text
    client.post("/register/1/receipt", data={"as_first": "1"})
    stale = client.post("/register/1/receipt", data={"as_first": "1"})
    assert "recorded its return meanwhile" in stale.text and 'name="as_first"' not in stale.text
