"""The forms of materials, standard clauses and the company."""

import hashlib
from collections.abc import Callable
from functools import partial

from flask import Blueprint, abort, request, url_for
from werkzeug.wrappers import Response

from cablespec.model.fields import Record
from cablespec.model.materials import MATERIAL_TYPES, Material
from cablespec.model.spec import HIDEABLE
from cablespec.model.statements import StandardClause
from cablespec.operations.clauses import remove_clause, set_clause
from cablespec.operations.company import set_company
from cablespec.operations.editing.cable_form import Form
from cablespec.operations.editing.saving import (
    ChangedMeanwhileError,
    save_settings,
    setting_columns,
    settings_form,
)
from cablespec.operations.materials import add_material, remove_material, set_material
from cablespec.operations.register import documents_moved_by
from cablespec.support.messages import Message, msg
from cablespec.support.problems import CablespecError, InputError, field_name
from cablespec.web.pages import catalogue, once, page, tell, typed, uploaded

pages = Blueprint("records", __name__)

_KINDS = (*MATERIAL_TYPES, "clause", "company")


@pages.get("/materials")
def materials() -> Response:
    return page("materials", section="materials", materials=catalogue().snapshot([]).materials)


@pages.get("/clauses")
def clauses() -> Response:
    return page("clauses", section="clauses", clauses=catalogue().snapshot([]).clauses.values())


def _stored(kind: str, code: str) -> Record | None:
    if kind not in _KINDS:
        abort(404)
    snapshot = catalogue().snapshot([])
    return snapshot.company if kind == "company" else snapshot.record(kind, code)


def _form_page(
    kind: str,
    code: str,
    base: Form,
    form: Form,
    *,
    is_new: bool,
    error: CablespecError | None = None,
    **view: object,
) -> Response:
    problems: dict[str, list[Message]] = {}
    for problem in error.problems if isinstance(error, InputError) else ():
        key = field_name(problem.path)
        name = next((it for it in form if it == key or it.startswith(f"{key}.")), "")
        problems.setdefault(name, []).append(problem.message)
    record = None if is_new else _stored(kind, code)
    return page(
        "record",
        http_status=409 if isinstance(error, ChangedMeanwhileError) else 400 if error else 200,
        error=error.message if error else None,
        section={"clause": "clauses", "company": "company"}.get(kind, "materials"),
        kind=kind,
        code=code,
        is_new=is_new,
        columns=setting_columns(kind),
        base=base,
        form=form,
        problems=problems,
        logo=getattr(record, "logo", None),
        hideable=HIDEABLE,
        **{"clashes": [], "change": None, "documents": []} | view,
    )


@pages.get("/record/<kind>")
def edit(kind: str) -> Response:
    code = request.args.get("code", "")
    record = _stored(kind, code)
    if code and record is None:
        abort(404)
    form = settings_form(kind, record)
    documents = []
    if isinstance(record, StandardClause):
        # Those that any change of its text would move.
        other = record.model_copy(update={"text": record.title})
        documents = documents_moved_by(catalogue(), other)
    return _form_page(kind, code, form, form, is_new=record is None, documents=documents)


def _saver(kind: str, code: str, is_new: bool) -> Callable[[Form], object]:
    if kind == "company":
        return partial(set_company, catalogue())
    if kind == "clause":
        return partial(set_clause, catalogue(), code)
    if is_new:
        return partial(add_material, catalogue(), kind, code)
    return lambda settings: tell(
        msg("Saved {name}.", name=code), set_material(catalogue(), code, settings).warnings
    )


@pages.post("/record/<kind>")
def save(kind: str) -> Response:
    code, is_new = typed("code"), bool(typed("is_new"))
    record = _stored(kind, code)
    stored = settings_form(kind, record)
    base = {name: typed(f"was.{name}") for name in stored}
    form = {name: ", ".join(request.form.getlist(name)).replace("\r\n", "\n") for name in stored}
    changes = {name: text for name, text in form.items() if text != base[name]}

    def act() -> str:
        if is_new and record:
            raise CablespecError(msg("The code {code} is taken; choose another.", code=code))
        if is_new:
            _saver(kind, code, is_new)(changes)
        else:
            save_settings(base, form, stored, _saver(kind, code, is_new))
        if kind == "company" and ((logo := uploaded("logo")) or typed("no_logo")):
            set_company(catalogue(), {"logo": ""}, logo=logo)
        if is_new or kind not in MATERIAL_TYPES:
            tell(msg("Saved."))
        return url_for("records.edit", kind=kind, code=code or None)

    try:
        if isinstance(record, Material) and not is_new and typed("checked") != _digest(form):
            change = set_material(catalogue(), code, changes, dry_run=True)
            assert isinstance(change.record.new, Material)
            documents = documents_moved_by(catalogue(), change.record.new)
            return _form_page(
                kind,
                code,
                base,
                form,
                is_new=False,
                change=change,
                documents=documents,
                checked=_digest(form),
            )
        return once(act)
    except ChangedMeanwhileError as error:
        conflict = error.conflict
        return _form_page(
            kind, code, stored, conflict.form, is_new=False, error=error, clashes=conflict.clashes
        )
    except CablespecError as error:
        return _form_page(kind, code, base, form, is_new=is_new, error=error)


def _digest(form: Form) -> str:
    """A material is saved only as it was when its effects were shown."""
    return hashlib.sha256(ascii(form).encode()).hexdigest()[:16]


@pages.post("/record/<kind>/remove")
def remove(kind: str) -> Response:
    def act() -> str:
        record = (remove_clause if kind == "clause" else remove_material)(
            catalogue(), typed("code")
        )
        tell(msg("Removed {name}. The history can undo that.", name=record.name))
        return url_for("records.clauses" if kind == "clause" else "records.materials")

    return once(act)
