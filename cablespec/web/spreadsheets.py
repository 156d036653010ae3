"""Excel out, and in by upload: match unknown words, see each change, then confirm."""

from datetime import date
from functools import partial

from flask import Blueprint, request, url_for
from werkzeug.wrappers import Response

from cablespec.operations.workbooks.exporting import export_bytes, left_out
from cablespec.operations.workbooks.import_preview import (
    Match,
    chosen_matches,
    confirm_import,
    material_options,
    preview_import,
    usual_headers,
)
from cablespec.support.messages import Message, msg
from cablespec.support.problems import MOST_PROBLEMS_SHOWN, CablespecError
from cablespec.web.jobs import Download
from cablespec.web.pages import (
    catalogue,
    download,
    language,
    once,
    page,
    person,
    tell,
    typed,
    uploaded,
)
from cablespec.web.roles import needs

pages = Blueprint("spreadsheets", __name__)


@pages.get("/excel")
@needs("editor")
def start() -> Response:
    return page("excel")


@pages.get("/excel/export")
@needs("editor")
def export() -> Response:
    """The ticked cables, or all; or the blank form."""
    is_blank, parts = "blank" in request.args, request.args.getlist("part")
    snapshot = catalogue().snapshot([] if is_blank else parts or None)
    name = "cablespec-form.xlsx" if is_blank else f"cablespec-{date.today()}.xlsx"
    file = Download(name, export_bytes(snapshot, name, language=language()))
    if not (warnings := list(left_out(snapshot.select(())))):
        return download(file)
    # A download shows no notice, so a page says it and then fetches the file.
    tell(msg("Exported {name}.", name=name), warnings)
    response = page("excel")
    address = url_for("shelved_file", ticket=person().downloads.put(file))
    response.headers["Refresh"] = f"0; url={address}"
    return response


def _matches() -> list[Match]:
    fields = (request.form.getlist(name) for name in Match._fields)
    shown = map(Match._make, zip(*fields, strict=False))
    return chosen_matches(shown, request.form.getlist("as_read"))


def _preview(ticket: str, remark: Message | None = None) -> Response:
    file = person().uploads.get(ticket)
    ticks = {name: bool(typed(name)) for name in ("overwrite", "offer_memo", "as_in_app")}
    preview = preview_import(catalogue(), file, _matches(), language(), **ticks)
    return page(
        "import",
        error=remark,
        ticket=ticket,
        file_name=file.name,
        preview=preview,
        ticks=ticks,
        headers=usual_headers(language()),
        material_options=partial(
            material_options, catalogue().without_cables().materials, language()
        ),
    )


@pages.post("/excel/check")
@needs("editor")
def check() -> Response:
    upload = uploaded("file")
    if not (upload or typed("ticket")):
        return page("excel", http_status=400, error=msg("Choose a file first."))
    return _preview(person().uploads.put(upload) if upload else typed("ticket"))


@pages.post("/excel/import")
@needs("editor")
def confirm() -> Response:
    def act() -> str:
        report = confirm_import(
            catalogue(),
            person().uploads.get(typed("ticket")),
            _matches(),
            typed("state"),
            overwrite=bool(typed("overwrite")),
            good_rows=bool(typed("good_rows")),
            as_in_app=bool(typed("as_in_app")),
        )
        counts = {action: report.count(action) for action in ("added", "changed")}
        left_out = [
            msg("Not imported: {problem}", problem=problem.in_full())
            for problem in report.left_out[:MOST_PROBLEMS_SHOWN]
        ]
        tell(msg("Imported: {added} cables added, {changed} changed.", **counts), left_out)
        return url_for("cables.listing")

    try:
        return once(act)
    except CablespecError as error:
        return _preview(typed("ticket"), error.message)
