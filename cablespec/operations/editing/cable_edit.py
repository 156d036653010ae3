"""One cable being edited: its form, what it was when the typing began, and saving it."""

from contextlib import suppress
from dataclasses import dataclass, field

from cablespec.engineering.calibrate import fit_to_spec
from cablespec.exchange.logo import read_logo
from cablespec.model.cable import KINDS, Cable
from cablespec.model.calibration import Calibration
from cablespec.model.changes import differences
from cablespec.model.company import Logo
from cablespec.model.construction import Construction
from cablespec.model.findings import IssueFinding
from cablespec.model.units import parse_length_m
from cablespec.operations.catalogue.halves import with_copies_followed
from cablespec.operations.catalogue.saving import (
    ChangedMeanwhileError,
    Clash,
    changed_meanwhile,
    save_record,
)
from cablespec.operations.catalogue.texts import quantity_in
from cablespec.operations.documents.provenance import accept, unconfirmed
from cablespec.operations.documents.register import documents_to_revise
from cablespec.operations.editing import previews
from cablespec.operations.editing.cable_form import Form, form_like, form_of, rows_of
from cablespec.operations.editing.kind_change import first_form, is_untouched, with_kind_followed
from cablespec.operations.editing.reading import Typed, read_form, read_impedance
from cablespec.operations.editing.suiting import Suiting
from cablespec.operations.measuring.bench import fit_upload
from cablespec.operations.measuring.inspecting import design_cable
from cablespec.physics.choices import Model, Unknown
from cablespec.store.catalogue import Catalogue
from cablespec.support.decoding import Upload
from cablespec.support.messages import Message, field_of, joined, msg, pattern, sentences
from cablespec.support.problems import CablespecError

_UNNAMED = "NEW"
# A solved size goes onto documents, so is one that can be made and measured.
_SOLVED_FIGURES = 3


@dataclass
class CableEdit:
    """A new cable has no `base`, but may be made `like` another. `accepted` holds marks.

    `shown` is the form as it was before the latest typing.
    """

    catalogue: Catalogue
    form: Form
    base: Cable | None = None
    calibration: Calibration | None = None
    like: str = ""
    accepted: list[str] = field(default_factory=list)
    shown: Form | None = None
    picture: Logo | None = None
    clashes: list[Clash] = field(default_factory=list)

    def __post_init__(self) -> None:
        self._read_catalogue()

    def _read_catalogue(self) -> None:
        elements = list(rows_of(self.form, "element").values())
        self.snapshot = self.catalogue.with_parts_for({"element": elements})

    @classmethod
    def of_stored(cls, catalogue: Catalogue, part_number: str) -> "CableEdit":
        cable = catalogue.snapshot([part_number]).cable(part_number)
        return cls(catalogue, form_of(cable), cable, cable.calibration, picture=cable.picture)

    @classmethod
    def of_new(cls, catalogue: Catalogue, like: str, kind: str = "") -> "CableEdit":
        """From a plain cable, or from one of the catalogue without what was measured on it."""
        form, picture = first_form(kind if kind in KINDS else "coaxial"), None
        if like:
            model = catalogue.snapshot([like]).cable(like)
            form, like, picture = form_like(model), model.part_number, model.picture
        return cls(catalogue, form | {"part_number": ""}, like=like, picture=picture)

    @property
    def suiting(self) -> Suiting:
        return Suiting(self.form, self.snapshot.materials)

    @property
    def calibration_in_use(self) -> Calibration | None:
        """One that was stored is of the kind of cable that it was stored with."""
        base, suiting = self.base, self.suiting
        is_outdone = base and base.calibration == self.calibration and base.kind != suiting.kind
        return self.calibration if suiting.suits("calibration") and not is_outdone else None

    def read(self, *, needs_name: bool = False) -> Typed:
        """A new cable's figures need not wait for its part number."""
        is_named = needs_name or self.form.get("part_number", "").strip()
        form = self.form if is_named else self.form | {"part_number": _UNNAMED}
        typed = read_form(form, self.snapshot, self.calibration_in_use, self.shown, self.picture)
        if typed.cable and (origin := self.base or self._model()):
            typed.cable, remarks = with_copies_followed(origin, typed.cable)
            # Halves that disagree are among the unconfirmed values.
            for remark in (remark for remark in remarks if remark.is_changed):
                typed.remarks.setdefault(f"{remark.key}.{remark.half}", []).append(remark.message)
        return typed

    def _model(self) -> Cable | None:
        """The cable that this one is made like, unless that has gone since."""
        with suppress(CablespecError):
            return self.catalogue.snapshot([self.like]).cable(self.like) if self.like else None
        return None

    def settle(self) -> None:
        """Move what one field says of others into them, before rows move or it is shown anew."""
        for texts in self.read().spread.values():
            self.form |= texts
        self.shown = None

    def follow_kind(self) -> None:
        """Where another kind has been chosen since the form was shown."""
        former, kind = (self.shown or {}).get("kind"), self.suiting.kind
        if former not in KINDS or former == kind:
            return
        is_fresh = not (self.base or self.like) and is_untouched(self.form, former)
        # What one field says of others is read before those move, or are set aside.
        self.form["kind"] = former
        self.settle()
        self.form = with_kind_followed(self.form | {"kind": kind}, afresh=is_fresh)

    def choose_picture(self, file: Upload | None) -> None:
        if file is None:
            raise CablespecError(msg("Choose a file first."))
        self.picture = read_logo(file)

    def _show(self, form: Form) -> None:
        """In place of the form, but for the typing that is set aside."""
        aside = self.suiting.set_aside()
        self.form, self.shown = aside | form, None
        self._read_catalogue()
        self.form = self.suiting.set_aside() | form

    def construction(self) -> Construction:
        if (cable := self.read().cable) is None:
            raise CablespecError(msg("Mend the marked fields first."))
        return self.snapshot.unchecked_construction(cable)

    def figures(self, typed: Typed, language: str) -> previews.Figures | None:
        if typed.cable is None:
            return None
        construction = self.snapshot.unchecked_construction(typed.cable)
        return previews.figures_of(construction, self.snapshot.materials, language)

    def sheet_html(self, language: str) -> bytes:
        return previews.sheet_html(self.construction(), self.snapshot.company, language)

    def unconfirmed(self, cable: Cable) -> list[IssueFinding]:
        stored_as = self.base.part_number if self.base else None
        found = unconfirmed(self.catalogue, cable, stored_as=stored_as, like=self.like or None)
        return [finding for finding in found if finding.mark not in self.accepted]

    def solve(self, impedance: str, solve_for: str) -> tuple[Message, list[Message]]:
        """Gives what it changed, and warnings."""
        cable = self.construction().cable
        unknown = Unknown(solve_for) if solve_for in list(Unknown) else Unknown.INSULATION
        ohm = read_impedance(impedance, cable)
        solved, warnings = design_cable(
            cable, self.snapshot.materials, ohm, unknown, Model.BROADBAND, figures=_SOLVED_FIGURES
        )
        solved_form = form_of(solved)
        # The limits stay as they were typed, with the rows that are still to be filled in.
        sizes = {key: text for key, text in solved_form.items() if not quantity_in(key)}
        limits = {key: text for key, text in self.form.items() if quantity_in(key)}
        self._show(sizes | limits | {"part_number": self.form.get("part_number", "")})
        if cable.calibration:
            self.calibration = solved.calibration
        moved = [
            pattern(
                "{} {} → {}",
                field_of(change.field, cable.kind),
                change.before or "–",
                change.after or "–",
            )
            for change in differences(form_of(cable), solved_form)
        ]
        summary = msg("Solved for {ohm:g} Ω at high frequency.", ohm=ohm)
        advice = msg("Documents print the size as it stands; round it to one that you can make.")
        return sentences(summary, advice, joined(moved)), list(warnings)

    def calibrate(
        self, measured: Upload | None, length: str, *, to_spec: bool
    ) -> tuple[previews.ResidualPlot | None, list[Message]]:
        """To its own nominal attenuation, or else to the file. Also gives warnings."""
        construction = self.construction()
        if to_spec:
            fit = fit_to_spec(construction)
            warnings = fit.warnings
        elif measured:
            done = fit_upload(construction, measured, parse_length_m(length) if length else None)
            fit, warnings = done.fit, done.warnings
        else:
            raise CablespecError(msg("Choose a file first."))
        self.calibration = fit.calibration
        return previews.residual_plot(fit), list(warnings)

    def has_new_number(self, cable: Cable) -> bool:
        return self.base is not None and cable.key != self.base.key

    def save(self, cable: Cable, answer: str) -> list[Message]:
        """Gives warnings. `cable` is what the form says.

        `answer` says what a new part number means: `new` or `rename`. With neither, it renames.
        """
        base, like, warnings = self.base, self.like or None, []
        if base and self.has_new_number(cable):
            if answer == "new":
                like, base = base.part_number, None
            elif answer != "rename":
                warnings.append(
                    msg(
                        "{old} was renamed to {new}. The history can undo that.",
                        old=base.part_number,
                        new=cable.part_number,
                    )
                )
        warnings += save_record(self.catalogue, base, cable, like=like).warnings
        still_open = unconfirmed(self.catalogue, cable) if self.accepted else []
        if marks := [finding.mark for finding in still_open if finding.mark in self.accepted]:
            accept(self.catalogue, cable.part_number, marks)
        return warnings + documents_to_revise(self.catalogue, cable.part_number)

    def catch_up(self) -> list[Message]:
        """For typing that was kept. If it cannot be read yet, its old base waits for the save."""
        self.follow_kind()
        self.settle()
        base, cable = self.base, self.read(needs_name=True).cable
        change = changed_meanwhile(self.catalogue, base, cable) if base and cable else None
        warnings = self.take_in(change) if change else []
        if self.clashes:
            warnings.append(msg("The cable has changed since. Compare the values before you save."))
        return warnings

    def take_in(self, change: ChangedMeanwhileError) -> list[Message]:
        """Their changes, which are then shown, so that the next save may go through."""
        old, self.base, self.clashes = self.base, change.stored, change.clashes
        if change.stored is None:
            self.like = old.part_number if old else ""
            return [msg("It was renamed or removed. Saving again adds it as a new cable.")]
        self._show(form_of(change.merged))
        self.calibration, self.picture = change.merged.calibration, change.merged.picture
        return []
