"""Incoming records with the trade's words put into the catalogue's own, ready to be merged."""

import re
from collections.abc import Iterable
from dataclasses import replace
from functools import cache, cached_property, partial

from cablespec.exchange.cable_rows import kind_of, to_row
from cablespec.exchange.flat import by_element, prefixed
from cablespec.exchange.incoming import Incoming, Reading, Unmatched
from cablespec.exchange.tables.notes import looks_like_code
from cablespec.exchange.tables.word_map import WordMap
from cablespec.exchange.typed_strings import with_strings_read
from cablespec.exchange.words.material_words import MaterialWord, MaterialWords
from cablespec.exchange.words.shield_words import with_shields_apart
from cablespec.exchange.words.trade_words import mentions
from cablespec.model.cable import Cable
from cablespec.model.fields import Data
from cablespec.model.layers import (
    METALLIC_ROLES,
    SHIELD_KINDS,
    role_of,
)
from cablespec.model.materials import Materials
from cablespec.model.parsing import parse_cable
from cablespec.model.rules import FOAM_KEYS
from cablespec.model.snapshot import Snapshot
from cablespec.operations.workbooks.converted_figures import with_conversions_rounded
from cablespec.operations.workbooks.core_counts import with_cores_counted
from cablespec.operations.workbooks.foam import foam_of, with_foam_worked_out
from cablespec.operations.workbooks.outside_of_other import with_jacket_as_rows
from cablespec.operations.workbooks.ratings import with_ratings_as_rows
from cablespec.operations.workbooks.record_layers import (
    UnsettledError,
    cells_under,
    material_names,
    stated_layer,
    with_layer_changed,
)
from cablespec.operations.workbooks.stored_rows import fitted_to, tolerances_left
from cablespec.operations.workbooks.wire_sizes import (
    is_in_list_of_wires,
    is_of_coax,
    with_overall_diameter_placed,
    with_sizes_settled,
)
from cablespec.support.cures import cure_of
from cablespec.support.messages import Message, about, either, field_of, label, msg, pattern
from cablespec.support.problems import InputError, Problem, quoted
from cablespec.support.text import fold

_COLOUR_KEYS = ("colour", "colour.ja", "colour.en")
_OF_EACH = re.compile("各[対心芯線]|個別|individual|each ")
_PLAIN_FOIL = re.compile("アルミ(ニウム)?(箔|はく|テープ)+|alumini?um (foil|tape)")
_PRINTED_AS_LAMINATE = msg(
    "is printed as {name}; if it has no film, type the name to print as the layer's label",
    name=label("sheet", "laminate"),
)


def translate(
    reading: Reading,
    snapshot: Snapshot,
    word_map: WordMap | None = None,
    *,
    as_in_app: bool = False,
) -> None:
    """Rewrite the reading's records in place. A name that the catalogue knows is left alone."""
    translator = _Translator(reading, snapshot, word_map or WordMap(), as_in_app=as_in_app)
    records = (it for it in reading.records if not translator.is_subheading(it))
    reading.records = [translator.translated(it) if it.kind == "cable" else it for it in records]


def _names_of(record: Incoming) -> Iterable[str]:
    name = record.data.get("name")
    names = list(name.values()) if isinstance(name, dict) else [name]
    names += [record.name, record.data.get("name.ja"), record.data.get("name.en")]
    return (fold(it) for it in names if isinstance(it, str))


class _Translator:
    def __init__(
        self, reading: Reading, snapshot: Snapshot, word_map: WordMap, *, as_in_app: bool
    ) -> None:
        self._as_in_app = as_in_app
        self._reading, self._snapshot, self._map = reading, snapshot, word_map
        self._materials: Materials = snapshot.materials
        # Materials that the same import brings are the user's own too.
        self._brought = {
            (record.kind != "polymer", name)
            for record in reading.records
            if record.kind in ("conductor", "metal", "polymer")
            and not snapshot.materials.get(record.kind, record.name)
            for name in _names_of(record)
        }
        self._is_own = cache(self._knows)
        self._word = cache(lambda name, metallic: self._words[metallic].meaning(name))
        self._warned: set[str] = set()
        self._unmatched: set[str] = set()
        # The name of the insulation of the record in hand, if it is a foam with no figure.
        self._foam_to_work_out: str | None = None

    @cached_property
    def _words(self) -> dict[bool, MaterialWords]:
        return {it: MaterialWords(self._materials, metallic=it) for it in (True, False)}

    def _knows(self, name: str, metallic: bool) -> bool:
        return (
            self._materials.knows(name, metallic=metallic)
            or (metallic, fold(name)) in self._brought
        )

    def is_subheading(self, record: Incoming) -> bool:
        """A row with only 75Ω系 in it, where the catalogue has nothing of that name."""
        name = record.name
        is_code = looks_like_code(name) or (name.isascii() and " " not in name)
        if is_code or record.problems or len(record.columns or ()) < 2:
            return False
        stored = self._snapshot.cables.get(fold(name)) or self._snapshot.record(record.kind, name)
        if stored or sum(value is not None for value in record.data.values()) > 1:
            return False
        self._reading.warnings.append(
            msg("{place}: taken for a heading, and not read", place=record.place)
        )
        return True

    def translated(self, record: Incoming) -> Incoming:
        warnings: list[Message] = []
        if record.columns is None:
            record = replace(record, data=with_strings_read(record.data, warnings))
        else:
            record, warnings = self._as_its_kind_reads(record)
        self._foam_to_work_out = None
        for layer, name in material_names(record):
            record = self._with_our_material(record, layer, name)
        if record.columns is not None:
            stored = self._stored_row(record)
            record = with_ratings_as_rows(stored, record)
            record, more = fitted_to(stored, record)
            warnings += more
            warnings += tolerances_left(stored, record) if self._as_in_app else ()
            record, kept = with_conversions_rounded(stored, record, rounds_coax=self._as_in_app)
            if kept:
                self._warn(record, kept)
        self._reading.warnings += (about(record.place, it) for it in warnings)
        if self._foam_to_work_out and not record.problems:
            return self._with_foam_worked_out(record, self._foam_to_work_out)
        return record

    def _as_its_kind_reads(self, typed: Incoming) -> tuple[Incoming, list[Message]]:
        stored = self._stored_row(typed)
        if self._as_in_app and not stored and is_in_list_of_wires(typed):
            wire = {"kind": "wire"}
            of_cores = typed.of_cores and typed.of_cores._replace(data=typed.of_cores.data | wire)
            typed = replace(typed, data=typed.data | wire, of_cores=of_cores)
            self._warn(typed, msg("this table has no column for a shield, so its rows are wires"))
        row, warnings = with_cores_counted(stored, typed)
        if typed.of_cores and not is_of_coax(stored | row.data):
            row, warnings = with_cores_counted(stored, typed.as_of_cores())
            row = with_sizes_settled(stored, row)
        row = _with_braids_named(stored, self._with_shields_apart(row))
        row, more = with_overall_diameter_placed(stored, row)
        return with_jacket_as_rows(stored, row), warnings + more

    def _with_our_material(self, record: Incoming, layer: str, name: str) -> Incoming:
        self._reading.material_roles.setdefault(name, set()).add(role_of(layer))
        ours = self._map.material(name)
        metallic = self._is_metallic(layer, ours)
        changes: Data = {"material": ours}
        if not self._is_own(ours, metallic) and (word := self._meaning(name, ours, metallic)):
            # Even in doubt it stands in, so that it is not reported as unknown as well.
            changes = {"material": word.codes[0]}
            try:
                changes |= self._implied(record, layer, ours, word)
                if "foamed" in word.forms:
                    record = replace(record, says_foamed=True)
            except UnsettledError as error:
                steps = (int(step) - 1 if step.isdecimal() else step for step in layer.split("."))
                problem = Problem((*steps, "material"), error.message)
                record = replace(record, problems=(*record.problems, problem))
        if record.columns is not None and role_of(layer) == "shield":
            record, changes = self._with_what_the_cell_says(record, layer, name, changes)
        return (
            record if changes == {"material": name} else with_layer_changed(record, layer, changes)
        )

    def _with_what_the_cell_says(
        self, row: Incoming, layer: str, name: str, changes: Data
    ) -> tuple[Incoming, Data]:
        """A match gives a shield's material, and must not drop the rest: 各対アルミ箔, TA編組."""
        if layer.startswith("shield") and _OF_EACH.match(fold(name)):
            message = msg(
                "{name} is a shield of each pair or core, and this column is the whole cable's; "
                "move it to a column headed 各対遮蔽, without that word",
                name=quoted(name),
            )
            problem = Problem(("shield", int(layer.split(".")[1]) - 1, "material"), message)
            row = replace(row, problems=(*row.problems, problem))
        merged = cells_under(self._stored_row(row), layer) | stated_layer(row, layer) | changes
        if merged.get("kind"):
            return row, changes
        kinds = [kind for kind in SHIELD_KINDS if mentions(name, f"materials.forms.{kind}")]
        return row, changes | ({"kind": kinds[0]} if len(kinds) == 1 else {})

    def _with_shields_apart(self, record: Incoming) -> Incoming:
        def stored(element: str) -> Data:
            return by_element(self._stored_row(record)).get(element, {})

        data = record.data
        for element, cells in by_element(record.data).items():
            apart = with_shields_apart(cells, self._shield_word, partial(stored, element))
            data = data if apart is cells else data | prefixed(element, apart)
        if data is record.data:
            return record
        marks = dict(record.columns or {})
        for key in data.keys() - marks.keys():
            if mark := marks.get(re.sub(r"shield\.[0-9]+", "shield.1", key)):
                marks[key] = mark
        return replace(record, data=data, columns=marks)

    def _shield_word(self, name: str) -> MaterialWord | None:
        self._reading.material_roles.setdefault(name, set()).add("shield")
        ours = self._map.material(name)
        return MaterialWord((ours,)) if self._is_own(ours, True) else self._word(ours, True)

    def _with_foam_worked_out(self, record: Incoming, name: str) -> Incoming:
        try:
            cable = parse_cable(record.over(self._stored(record)), self._materials)
        except InputError:
            # The merge names what is wrong, unless the cable only lacks a material that it brings.
            if not self._brought:
                return record
            cable = None
        record, warnings = with_foam_worked_out(record, cable, self._materials, name)
        self._reading.warnings += (about(record.place, warning) for warning in warnings)
        return record

    def _is_metallic(self, layer: str, name: str) -> bool:
        """A covering may be either, so its material's name decides."""
        if role_of(layer) in ("covering", "binder") and not self._is_own(name, False):
            return self._is_own(name, True) or self._word(name, True) is not None
        return role_of(layer) in METALLIC_ROLES

    def _meaning(self, name: str, ours: str, metallic: bool) -> MaterialWord | None:
        """A name with no one meaning is noted in the reading, for a map to match."""
        word: MaterialWord | None = self._word(ours, metallic)
        if (word is None or word.is_ambiguous) and name not in self._unmatched:
            self._unmatched.add(name)
            # 銅/コンスタンタン is two materials, of which we know one.
            is_one = not (word or re.search(r"\w[/・]\w", fold(ours)))
            guess = self._words[metallic].guess(ours) if is_one else ""
            self._reading.unmatched.append(
                Unmatched("materials", name, guess, word.codes if word else ())
            )
        return word

    def _implied(self, record: Incoming, layer: str, ours: str, word: MaterialWord) -> Data:
        """What a word says of its layer besides the material: a kind, foam or a colour."""
        if word.is_ambiguous:
            raise UnsettledError(
                cure_of("choose_meaning", ours=quoted(ours), codes=either(word.codes))
            )
        stated = stated_layer(record, layer)
        merged = cells_under(self._stored_row(record), layer) | stated
        changes: Data = {}
        role = role_of(layer)
        if role == "shield":
            changes = _shield_kind(ours, word, stated)
            is_new_coax = kind_of(record.data) == "coaxial" and not self._stored_row(record)
            if is_new_coax and _PLAIN_FOIL.fullmatch(fold(ours)) and not merged.get("label.ja"):
                self._warn(record, pattern("{} {}", quoted(ours), _PRINTED_AS_LAMINATE))
        elif role == "insulation" and "foamed" in word.forms:
            polymer = self._materials.polymer(word.codes[0])
            foam = foam_of(record, self._stored_row(record), ours, polymer, layer)
            if foam is None:
                self._foam_to_work_out = ours
            changes = foam or {}
        elif role == "insulation" and "solid" in word.forms:
            changes = {key: None for key in FOAM_KEYS if merged.get(key) and not stated.get(key)}
        elif role == "jacket" and word.colour and not any(map(stated.get, _COLOUR_KEYS)):
            changes["colour"] = dict(zip(("ja", "en"), word.colour, strict=True))
        if remark := _what_is_lost(word, role, merged):
            self._warn(record, pattern("{} {}", quoted(ours), remark))
        return changes

    def _warn(self, record: Incoming, message: Message) -> None:
        if message not in self._warned:
            self._warned.add(message)
            self._reading.warnings.append(about(record.place, message))

    def _stored(self, record: Incoming) -> Cable | None:
        return None if record.is_whole else self._snapshot.cables.get(fold(record.name))

    def _stored_row(self, record: Incoming) -> Data:
        stored = self._stored(record)
        return to_row(stored) if stored and record.columns is not None else {}


def _with_braids_named(stored: Data, row: Incoming) -> Incoming:
    """Only a braid has carriers."""
    woven = (key for key, cell in row.data.items() if cell and key.endswith(".carriers"))
    kinds = (key.removesuffix("carriers") + "kind" for key in woven)
    named = {key: "braid" for key in kinds if not (stored | row.data).get(key)}
    return replace(row, data=row.data | named)


def _shield_kind(name: str, word: MaterialWord, stated: Data) -> Data:
    """軟銅線編組 says the kind too. Tubes are often made of tape."""
    kinds = [kind for kind in SHIELD_KINDS if kind in word.forms]
    kind = fold(str(stated.get("kind") or ""))
    if not kind:
        return {"kind": kinds[-1]} if kinds else {}
    if kinds and kind not in kinds and not {kind, *kinds} <= {"foil", "tube", "corrugated"}:
        raise UnsettledError(
            msg(
                "{name} is not a {kind}; correct one of them",
                name=quoted(name),
                kind=field_of(kind),
            )
        )
    return {}


def _what_is_lost(word: MaterialWord, role: str, values: Data) -> Message | None:
    if role == "conductor" and "stranded" in word.forms and not values.get("strands"):
        return msg("has no number of strands, so it is taken as solid; give one, as in 7/0.32")
    is_shaped = role == "conductor" and not word.forms.isdisjoint(SHIELD_KINDS)
    if is_shaped and not (values.get("wall_mm") or values.get("hollow")):
        return msg("is taken as a solid wire; for a tube, set hollow or give its wall_mm")
    if word.is_grade and "solid" not in word.forms and any(map(values.get, FOAM_KEYS)):
        return msg("was read as plain {code}, and the layer's foam stays", code=word.codes[0])
    has_no_field = "foamed" in word.forms if role == "jacket" else word.colour
    if not (word.is_grade or has_no_field):
        return None
    return msg(
        "was read as plain {code}; to print your own word, type it in {field} too",
        code=word.codes[0],
        field=field_of("label"),
    )
