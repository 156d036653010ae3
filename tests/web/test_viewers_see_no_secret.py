"""A draft, a memo and a pending request with telltale words, and every way that a viewer has."""

import io
import json
import zipfile
from html import unescape
from urllib.parse import unquote

from cablespec import issue_contract, set_company
from cablespec.operations.catalogue.cables import copy_cable, remove_cables
from cablespec.sheets.batch import aside
from tests.changing import change
from tests.helpers import pdf_text, wait_until
from tests.offices import STAFF, hire_staff, office_app, signed_in
from tests.web.route_roles import address_of, may_use, routes_of

DRAFT, MEMO, REQUEST = "zqdraft-77", "zqmemo", "zqpending"
TELLTALES = (DRAFT, "zqname", "zqfamily", "zqcolour", "zqbuyer", "zquser", MEMO, REQUEST)
ASKED = [
    {},
    {"part": "3C-2V", "family": "Shared", "language": "en"},
    {"part": "V3-3C", "family": "Shared", "what": "datasheets", "anyway": "1"},
    {"part": "3C-2V", "family": "Shared", "language": "en", "anyway": "1"},
    {"part": DRAFT, "family": "zqfamily"},
    {"part": ["3C-2V", DRAFT], "status": "draft", "outdated": "1"},
    # Near enough for a "did you mean".
    {"part": "zqdraft-78", "family": "zqfamilx", "q": "zq", "customer": "zq"},
    {"frequency": "100", "impedance": "75", "awaiting": "1"},
]


def text_in(content):
    if content.startswith(b"%PDF"):
        return pdf_text(content) + content.decode("latin-1")
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return " ".join(name + text_in(archive.read(name)) for name in archive.namelist())
    return unquote(unescape(content.decode(errors="replace")))


def told_by(answer, asked=()):
    """The telltales in an answer, but for those that it only gives back."""
    text = "".join((text_in(answer.data) + str(answer.headers)).lower().split())
    return {word for word in TELLTALES if word in text and word not in json.dumps(asked)}


def plant(catalogue):
    keys = catalogue.snapshot().cables.keys() - {"3c-2v", "v3-3c"}
    remove_cables(catalogue, sorted(keys))
    hire_staff(catalogue)
    set_company(catalogue, {"name": "見本電線"})
    change(catalogue, "3C-2V", memo=MEMO, family="Shared")
    change(catalogue, "V3-3C", memo=MEMO)
    issue_contract(catalogue, ["3C-2V"], "甲社", force=True)
    copy_cable(catalogue, "3C-2V", DRAFT)
    jacket = catalogue.snapshot().cable(DRAFT).to_data()["jacket"] | {"colour": "zqcolour"}
    change(catalogue, DRAFT, status="draft", name="zqname", jacket=jacket)
    issue_contract(catalogue, [DRAFT], "zqbuyer", force=True)
    copy_cable(catalogue, "V3-3C", "zquser")
    change(catalogue, "zquser", status="draft", family="zqfamily")
    set_company(catalogue, {"approval": "approve"})
    engineer = catalogue.acting_as(STAFF["editor"])
    assert issue_contract(engineer, ["3C-2V"], REQUEST, force=True).request_id


def built(client, what):
    client.post("/build", data={"what": what, "family": "Shared", "language": "en"})
    wait_until(lambda: client.get("/build/progress").json["finished"])
    return client.get("/build"), client.get("/build/download", buffered=True)


def test_no_route_shows_a_viewer_a_draft_a_memo_or_a_request(every_kind, tmp_path, monkeypatch):
    monkeypatch.setattr("cablespec.web.publishing.available_cores", lambda: 0)
    # A process of its own for each build would take seconds to start.
    monkeypatch.setattr(aside, "run_aside", lambda work, progress, _: work(progress))
    monkeypatch.setattr(aside, "give_way", lambda: None)
    plant(every_kind)
    app = office_app(every_kind)
    editor, viewer = signed_in(app, "editor"), signed_in(app, "viewer")

    # The editor goes first, so that whatever is kept between requests holds the secrets.
    addresses = ("/", "/?q=zq", "/view?part=3C-2V", "/register", "/requests")
    assert set().union(*(told_by(editor.get(address)) for address in addresses)) == set(TELLTALES)
    assert {DRAFT, "zqname"} <= told_by(built(editor, "sheets")[1])
    assert "part=3C-2V" in editor.get(f"/?q={MEMO}").text

    assert "part=3C-2V" not in viewer.get(f"/?q={MEMO}").text
    for method, pattern in routes_of(app):
        if method == "GET" and may_use("viewer", (method, pattern)):
            for number, asked in enumerate(ASKED):
                answer = viewer.get(address_of(pattern, number), query_string=asked, buffered=True)
                assert answer.status_code < 500
                assert told_by(answer, asked) == set(), (pattern, asked)
    for what in ("sheets", "series", "book"):
        page, file = built(viewer, what)
        assert "3C-2V" in text_in(file.data), what
        assert told_by(page) | told_by(file) == set(), what
        assert str(tmp_path) not in page.text

    change(every_kind, "3C-2V", status="draft")
    assert "part=3C-2V" not in viewer.get("/").text + viewer.get("/view?part=V3-3C").text
    assert viewer.get("/view?part=3C-2V").status_code == 400
    sheets = [pdf_text(one.get("/datasheets?part=V3-3C&anyway=1").data) for one in (viewer, editor)]
    assert sheets[0] == sheets[1]
