"""The first page, where there is no catalogue yet."""

from flask import Blueprint, redirect, request, url_for
from werkzeug.wrappers import Response

from cablespec.operations.catalogue.company import create_with_company
from cablespec.support.messages import Message, msg
from cablespec.support.problems import CablespecError
from cablespec.web import backups
from cablespec.web.pages import once, page, person, tell, typed, uploaded, workspace
from cablespec.web.roles import needs

pages = Blueprint("start", __name__)

_FIELDS = ("name.ja", "name.en", "address.ja", "address.en", "contact")
_WITHOUT_A_CATALOGUE = (None, "start.create", "static_file", "set_language")
_BLUEPRINTS_WITHOUT = ("accounts", "guide", "history.backups", "signing_in", "unsaved")


@pages.before_app_request
def require_catalogue() -> Response | None:
    if request.endpoint in _WITHOUT_A_CATALOGUE or request.blueprint in _BLUEPRINTS_WITHOUT:
        return None
    has_catalogue = workspace().opened.opens()
    # Only an admin can make one.
    if workspace().opened.needs_restoring or not (has_catalogue or person().may("admin")):
        return backups.offer()
    if has_catalogue or request.endpoint == "start.welcome":
        return None
    return redirect(url_for("start.welcome"), 303)


def _welcome_page(form: dict[str, str], error: Message | None = None) -> Response:
    return page(
        "welcome",
        http_status=400 if error else 200,
        error=error,
        has_menu=False,
        path=workspace().path,
        has_backups=bool(workspace().opened.backups()),
        form=form,
    )


@pages.get("/welcome")
@needs("admin")
def welcome() -> Response:
    return redirect("/") if workspace().opened.opens() else _welcome_page({"content": "examples"})


@pages.post("/welcome")
@needs("admin")
def create() -> Response:
    settings = {name: typed(name) for name in _FIELDS}

    def act() -> str:
        path, is_empty = workspace().path, typed("content") == "empty"
        created = create_with_company(path, settings, logo=uploaded("logo"), empty=is_empty)
        tell(msg("Your catalogue is ready. Add a cable of your own to begin."), created.notices)
        return url_for("cables.listing")

    try:
        return once(act)
    except CablespecError as error:
        return _welcome_page(settings | {"content": typed("content")}, error.message)
