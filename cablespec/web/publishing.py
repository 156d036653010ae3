"""Datasheets to download at once; and building the sheets or the book, with a progress bar."""

from functools import partial

from flask import Blueprint, abort, jsonify, request, send_file, url_for
from werkzeug.wrappers import Response

from cablespec.operations.documents import datasheets, handouts
from cablespec.sheets.options import available_cores
from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError
from cablespec.web.jobs import Download, Job
from cablespec.web.pages import (
    asked_language,
    catalogue,
    download,
    listing,
    once,
    page,
    person,
    typed,
    typed_language,
    workspace,
)
from cablespec.web.roles import needs

pages = Blueprint("publishing", __name__)


def _doubts_page(parts: list[str], *, by_family: bool = False) -> Response | None:
    """A download shows no notice, so what is amiss comes first, unless it has been read."""
    # Imported late: the list, which is the first page, needs no NumPy.
    from cablespec.operations.documents.datasheet_check import doubts_of_datasheets, figures_at_odds

    asked = request.args
    if "anyway" in asked:
        return None
    whole = workspace().opened.catalogue
    doubts = doubts_of_datasheets(catalogue(), whole, parts, asked_language(), by_family=by_family)
    # A build tells of these among its sheets' own warnings.
    if not by_family and 1 <= len(parts) <= datasheets.MOST_CABLES:
        doubts += figures_at_odds(catalogue(), parts)
    if not doubts:
        return None
    return page("doubts", section="cables", doubts=doubts, asked=asked.items(multi=True))


@pages.get("/datasheets")
@needs("viewer")
def of_cables() -> Response:
    if doubts := _doubts_page(request.args.getlist("part")):
        return doubts
    pdf = datasheets.datasheets_of(catalogue(), request.args.getlist("part"), asked_language())
    return download(Download(*pdf))


@pages.get("/series")
@needs("viewer")
def of_series() -> Response:
    _, parts = datasheets.family_members(listing(), request.args.get("family", ""))
    is_each = request.args.get("what") == "datasheets"
    if doubts := _doubts_page(parts, by_family=not is_each):
        return doubts
    make = datasheets.series_datasheets if is_each else datasheets.series_sheet
    pdf = make(catalogue(), listing(), request.args.get("family", ""), asked_language())
    return download(Download(*pdf))


@pages.get("/build")
@needs("viewer")
def start() -> Response:
    families, left_out = handouts.on_offer(listing())
    return page("build", job=person().job, families=families, left_out=left_out)


@pages.get("/build/progress")
@needs("viewer")
def progress() -> Response:
    job = person().job
    # A page that shows the job as waiting loads again when the wait is over.
    if job is None or job.outcome or ("waiting" in request.args and not job.is_waiting):
        return jsonify(finished=True)
    return jsonify(finished=False, done=job.done, total=job.total, name=job.name)


@pages.get("/build/download")
@needs("viewer")
def result() -> Response:
    job = person().job
    # A link in another tab may be of an earlier build.
    if (named := request.args.get("build")) and not (job and job.id == named):
        raise CablespecError(
            msg("That file is no longer kept, as only your latest build is. Build it again.")
        )
    if not (job and job.outcome and job.outcome.file):
        abort(404)
    name = job.outcome.file_name
    media_type = "application/pdf" if name.endswith(".pdf") else "application/octet-stream"
    response = send_file(job.outcome.file, media_type, as_attachment=True, download_name=name)
    response.headers["Cache-Control"] = "no-store"
    return response


@pages.post("/build")
@needs("viewer")
def build() -> Response:
    def act() -> str:
        if (job := person().job) and not job.outcome:
            raise CablespecError(msg("Another build is still running. Wait for it to end."))
        is_office = workspace().office is not None
        order = handouts.Order(
            typed("what"),
            typed_language("language"),
            typed("family"),
            appendix=bool(typed("appendix")),
            jobs=available_cores(),
            for_office=is_office,
            names_folder=person().may("admin"),
            hides_secrets=catalogue().hides_secrets,
        )
        place = handouts.results_folder(workspace().path) if is_office else None
        work = partial(handouts.make_handout, workspace().opened.catalogue, order)
        person().job = Job(work, place, queues=is_office)
        return url_for("publishing.start")

    return once(act)
