"""The editor of one cable. Its page holds all of the edit, so outlives the server."""

from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from flask import Blueprint, jsonify, redirect, request, url_for
from werkzeug.datastructures import MultiDict
from werkzeug.wrappers import Response

from cablespec.model.cable import Cable
from cablespec.model.calibration import Calibration
from cablespec.model.company import Logo
from cablespec.model.fields import Record
from cablespec.operations.catalogue.saving import ChangedMeanwhileError
from cablespec.operations.editing import cable_form, material_lists
from cablespec.operations.editing.cable_form import Form
from cablespec.operations.editing.inputs import inputs_of
from cablespec.operations.editing.kind_change import construction_row
from cablespec.operations.editing.packing import pack, unpack
from cablespec.operations.editing.pasting import with_block_pasted
from cablespec.operations.editing.reading import Typed
from cablespec.support.messages import Message, msg
from cablespec.support.problems import CablespecError
from cablespec.web.guards import SHEET_POLICY
from cablespec.web.pages import (
    catalogue,
    fragment,
    language,
    page,
    person,
    tell,
    typed,
    typed_language,
    uploaded,
    worded,
)
from cablespec.web.roles import needs
from cablespec.web.unsaved import unsaved_typing

# These load NumPy, so are imported by the first request that needs them.
if TYPE_CHECKING:
    from cablespec.operations.editing.cable_edit import CableEdit
    from cablespec.operations.editing.previews import ResidualPlot

pages = Blueprint("editor", __name__)

# The form's own fields, which are no part of the cable.
_TOOL = "tool."
# In place of a calibration or a picture that the base holds already.
_AS_STORED = "stored"
_MOVES = {"in": -1, "out": 1, "remove": None}

Attached = TypeVar("Attached", bound=Record)


def _edit_in(sent: "MultiDict[str, str]") -> "CableEdit":
    """A field that was not sent stays as the page showed it. Without that, the form is whole."""
    from cablespec.operations.editing.cable_edit import CableEdit

    base = unpack(sent["tool.base"], Cable) if sent.get("tool.base") else None
    shown = cable_form.form_of(base) if base else {}
    # A program written for a form with no memo or kind must not erase them.
    form = {"memo": shown.get("memo", ""), "kind": shown.get("kind", "coaxial")}
    if sent.get("tool.shown"):
        shown = unpack(sent["tool.shown"], Form)
        # A box that is not ticked sends nothing, so the page names its boxes.
        form = shown | dict.fromkeys(sent.getlist("tool.box"), "")
    for name in sent:
        if not name.startswith(_TOOL) and name != "save":
            form[name] = ", ".join(sent.getlist(name)).replace("\r\n", "\n")
    fitted, pictured = (base.calibration, base.picture) if base else (None, None)
    calibration = _attached(sent.get("tool.calibration"), fitted, Calibration)
    picture = _attached(sent.get("tool.picture"), pictured, Logo)
    like, accepted = sent.get("tool.like", ""), sent.get("tool.accepted", "").split()
    return CableEdit(catalogue(), form, base, calibration, like, accepted, shown, picture)


def _attached(packed: str | None, stored: Attached | None, kind: type[Attached]) -> Attached | None:
    if packed is None or packed == _AS_STORED:
        return stored
    return unpack(packed, kind) if packed else None


def _packed(attached: Record | None, stored: Record | None) -> str:
    return "" if attached is None else _AS_STORED if attached == stored else pack(attached)


def _carried(edit: "CableEdit") -> Form:
    """The hidden fields from which `_edit_in` makes the edit again."""
    base = edit.base
    return {
        "tool.base": pack(base) if base else "",
        "tool.calibration": _packed(edit.calibration, base and base.calibration),
        "tool.picture": _packed(edit.picture, base and base.picture),
        "tool.shown": pack(edit.form),
        "tool.like": edit.like,
        "tool.accepted": " ".join(edit.accepted),
    }


@dataclass
class _Showing:
    """What one answer shows of an edit. `remarks` go beside the tool or grid of `remarks_at`."""

    edit: "CableEdit"
    is_changed: bool = True
    focus: str = ""
    remarks: list[tuple[Message, bool]] = field(default_factory=list)
    remarks_at: str = ""
    residuals: "ResidualPlot | None" = None
    asks_about_number: bool = False

    def remark(self, summary: Message | None, warnings: list[Message]) -> None:
        self.remarks += [(summary, False)] if summary else []
        self.remarks += [(warning, True) for warning in warnings]

    def view(self, found: Typed) -> dict[str, object]:
        from cablespec.operations.editing.layout import Layout

        edit, snapshot = self.edit, self.edit.snapshot
        construction = snapshot.unchecked_construction(found.cable) if found.cable else None
        return {
            "showing": self,
            "edit": edit,
            "form": edit.form,
            "found": found,
            "carried": _carried(edit),
            "marks": _marks(edit, found),
            "own_inputs": inputs_of(Cable),
            "layout": Layout(edit, construction),
            "materials_for": partial(
                material_lists.options_for,
                materials=snapshot.materials,
                is_coaxial=edit.suiting.kind == "coaxial",
            ),
            "chosen_material": partial(
                material_lists.chosen_option, form=edit.form, construction=construction
            ),
            "standard_clauses": {clause.code: clause for clause in snapshot.clauses.values()},
            "tools": request.form,
        }

    def page(
        self, found: Typed | None = None, error: Message | None = None, status: int = 200
    ) -> Response:
        found = found or self.edit.read()
        view = self.view(found) | {"figures": self.edit.figures(found, language())}
        return page("editor", http_status=status, error=error, section="cables", **view)


def _marks(edit: "CableEdit", found: Typed) -> dict[str, str]:
    """What is still to be changed or accepted, as HTML by the row or grid that it stands under."""
    findings = edit.unconfirmed(found.cable) if found.cable else []
    places = {finding.key: cable_form.holder_of(finding.key) for finding in findings}
    return {
        place: fragment("marks", findings=[it for it in findings if places[it.key] == place])
        for place in set(places.values())
    }


def _worded(messages: dict[str, list[Message]]) -> dict[str, str]:
    return {name: " ".join(map(worded, own)) for name, own in messages.items()}


@pages.get("/cable")
@needs("editor")
def open_cable() -> Response:
    from cablespec.operations.editing.cable_edit import CableEdit

    edit = CableEdit.of_stored(catalogue(), request.args.get("part", ""))
    focus = cable_form.place_of(edit.form, request.args.get("focus", ""))
    return _Showing(edit, is_changed=False, focus=focus).page()


@pages.get("/new")
@needs("editor")
def new_cable() -> Response:
    from cablespec.operations.editing.cable_edit import CableEdit

    edit = CableEdit.of_new(catalogue(), request.args.get("like", ""), request.args.get("kind", ""))
    return _Showing(edit, is_changed=False, focus="part_number").page()


@pages.get("/editor/resume")
@needs("editor")
def resume() -> Response:
    typing = unsaved_typing().find(request.args.get("typing", ""))
    if typing is None:
        raise CablespecError(msg("That typing has been saved or discarded already."))
    showing = _Showing(_edit_in(MultiDict(typing.fields)))
    showing.remark(msg("Your typing is back. Save to keep it."), showing.edit.catch_up())
    return showing.page()


@pages.post("/editor/figures")
@needs("editor")
def figures() -> Response:
    edit = _edit_in(request.form)
    found = edit.read()
    shown = edit.figures(found, language())
    return jsonify(
        problems=_worded(found.problems),
        remarks=_worded(found.remarks),
        spread=found.spread,
        links=fragment("problem_links", found=found),
        marks=_marks(edit, found),
        figures=shown and fragment("figures", figures=shown),
    )


@pages.post("/editor/sheet")
@needs("editor")
def sheet() -> Response:
    edit = _edit_in(request.form)
    try:
        html = edit.sheet_html(typed_language("tool.language"))
    except CablespecError as error:
        return jsonify(error=worded(error.message))
    return jsonify(url=url_for("editor.shelved_sheet", ticket=person().sheets.put(html)))


@pages.get("/editor/sheet/<ticket>")
@needs("editor")
def shelved_sheet(ticket: str) -> Response:
    headers = {"Content-Security-Policy": SHEET_POLICY}
    return Response(person().sheets.get(ticket), headers=headers, mimetype="text/html")


@pages.post("/editor/act")
@needs("editor")
def act() -> Response:
    """Any button but save. It changes the form, and nothing else."""
    edit = _edit_in(request.form)
    edit.follow_kind()
    edit.settle()
    verb, _, target = typed("tool.act").partition(" ")
    showing = _Showing(edit, remarks_at=cable_form.holder_of(target) or verb)
    try:
        if verb == "add":
            stem = target or f"spec.{typed('tool.quantity')}"
            edit.form, showing.focus = cable_form.with_row_added(edit.form, stem)
        elif verb == "limit":
            stem = f"{target}.spec.{typed(f'tool.quantity.{target}')}"
            edit.form, showing.focus = cable_form.with_row_added(edit.form, stem)
        elif verb == "describe":
            edit.form, row = cable_form.with_row_added(edit.form, "property", construction_row())
            showing.focus = f"{row}.name"
        elif verb == "choose":
            showing.focus = target
        elif verb == "picture":
            showing.focus = "tool.file"
            edit.choose_picture(uploaded("tool.file"))
        elif verb == "unpicture":
            edit.picture, showing.focus = None, "tool.file"
        elif verb in _MOVES:
            edit.form, showing.focus = cable_form.with_row_moved(edit.form, target, _MOVES[verb])
        elif verb == "earlier":
            edit.form = cable_form.with_clause_earlier(edit.form, target)
        elif verb == "paste":
            showing.focus = target
            edit.form, summary, warnings = with_block_pasted(
                edit.form, target, typed("tool.pasted")
            )
            showing.remark(summary, warnings)
        elif verb == "solve":
            showing.remark(*edit.solve(typed("tool.impedance"), typed("tool.unknown")))
        elif verb in ("calibrate", "to-spec"):
            file, length = uploaded("tool.file"), typed("tool.length").strip()
            showing.residuals, warnings = edit.calibrate(file, length, to_spec=verb == "to-spec")
            showing.remark(msg("Calibrated. Save to keep that."), warnings)
        elif verb == "uncalibrate":
            edit.calibration = None
    except CablespecError as error:
        showing.remark(None, [error.message])
    return jsonify(fields=fragment("fields", **showing.view(edit.read())), focus=showing.focus)


@pages.post("/editor/save")
@needs("editor")
def save() -> Response:
    """`save` is `ask` from the Save button, and `rename` or `new` from the answers to that."""
    edit = _edit_in(request.form)
    edit.settle()
    showing, found = _Showing(edit), edit.read(needs_name=True)
    if (cable := found.cable) is None:
        return showing.page(found, msg("Not saved: mend the marked fields."), 400)
    if typed("save") == "ask" and edit.has_new_number(cable):
        showing.asks_about_number = True
        return showing.page(found)
    try:
        warnings = edit.save(cable, typed("save"))
    except ChangedMeanwhileError as error:
        showing.remark(None, edit.take_in(error))
        return showing.page(None, error.message, 409)
    except CablespecError as error:
        return showing.page(found, error.message, 400)
    tell(msg("Saved {name}.", name=cable.part_number), warnings)
    return redirect(url_for("editor.open_cable", part=cable.part_number), 303)
