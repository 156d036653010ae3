"""An import that is shown first, with where each column goes, and made only as it was shown."""

import hashlib
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from cablespec.exchange.cable_files import toml_value
from cablespec.exchange.incoming import FoundColumn, Reading
from cablespec.exchange.sources import read_sources
from cablespec.exchange.tables.columns import TALLIES, Column, known_columns
from cablespec.exchange.tables.export_columns import export_columns, other_kinds_columns
from cablespec.exchange.tables.headers import read_header
from cablespec.exchange.tables.word_map import WordMap, match_fault, read_word_map
from cablespec.exchange.words.material_choices import material_choices
from cablespec.model.changes import RecordChange
from cablespec.model.layers import LAYER_TYPES
from cablespec.model.materials import Materials
from cablespec.operations.workbooks.importing import ImportReport, import_reading
from cablespec.operations.workbooks.map_offer import NOTHING_IMPORTED
from cablespec.operations.workbooks.workbook_edits import exported_workbooks
from cablespec.store.catalogue import Catalogue
from cablespec.support.decoding import Upload
from cablespec.support.labels import packaged_labels
from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError, InputError, Problem

# The part numbers may have to be guessed before any other column is seen.
_MOST_READINGS = 4


class Match(NamedTuple):
    """A section of a map, their word and ours. A header that is matched to nothing is skipped."""

    section: str
    theirs: str
    ours: str


class ShownColumn(NamedTuple):
    """`is_matched` is false of one that is read by its own header, and so needs no match."""

    theirs: str
    ours: str
    sample: str
    unit: str
    is_matched: bool
    is_read: bool
    is_for_customers: bool


@dataclass
class ImportPreview:
    """`report` is of the good rows. There is none while a new word waits for its user's answer.

    `basis` stands for all that it rests on, and is what `confirm_import` asks for.
    """

    matches: list[Match]
    basis: str = ""
    columns: list[ShownColumn] = field(default_factory=list)
    report: ImportReport | None = None
    problems: list[Problem] = field(default_factory=list)
    material_roles: dict[str, set[str]] = field(default_factory=dict)
    is_exported: bool = False


def chosen_matches(shown: Iterable[Match], as_read: Collection[str]) -> list[Match]:
    """Without the columns left as their own headers had them read, each named as `theirs=ours`."""
    return [match for match in shown if f"{match.theirs}={match.ours}" not in as_read]


def preview_import(
    catalogue: Catalogue,
    file: Upload,
    matches: Iterable[Match],
    language: str,
    *,
    overwrite: bool = False,
    offer_memo: bool = False,
    as_in_app: bool = False,
) -> ImportPreview:
    """With a guess added to the matches for each unknown word. Nothing is stored.

    With `offer_memo`, the remarks of a stranger's table are matched to the memo.
    """
    preview, is_asking = ImportPreview(list(matches)), False
    mark, faults = catalogue.mark(), _faults(preview.matches)
    try:
        for _ in range(_MOST_READINGS):
            word_map = _word_map(preview.matches)
            reading = read_sources([file], word_map=word_map)
            guesses = _new_words(reading, preview.matches, language)
            remarks = _remarks_as_memo(reading, word_map, language) if offer_memo else []
            if not guesses and not remarks:
                break
            is_asking |= bool(guesses)
            preview.matches += guesses + remarks
        preview.is_exported = bool(exported_workbooks(reading.records, catalogue, overwrite=False))
        found = dict.fromkeys(reading.columns)
        preview.columns = [_shown(column, word_map, language) for column in found]
        if any(column.key.startswith(("kind", *TALLIES, "element.")) for column in found):
            preview.columns = list(map(_in_words_of_cores, preview.columns))
        try:
            preview.report = import_reading(
                catalogue,
                reading,
                [file],
                word_map,
                dry_run=True,
                overwrite=overwrite,
                good_rows=True,
                as_in_app=as_in_app,
            )
            preview.problems = list(preview.report.left_out)
        finally:
            materials = _new_words(reading, preview.matches, language)
            preview.material_roles = reading.material_roles
            if reading.records and not faults:
                preview.matches = _still_asked(preview.matches, reading)
            preview.matches += materials
            is_asking |= bool(materials)
    except InputError as error:
        preview.problems = list(error.problems)
    wrong = {match.theirs: match.ours for match in preview.matches if _faults([match])}
    preview.columns = [
        column._replace(ours=wrong.get(column.theirs, column.ours))
        for column in _with_unlisted(preview.columns, preview.matches)
    ]
    records = preview.report.records if preview.report else []
    preview.basis = _basis(catalogue, mark, preview.matches, overwrite) + _outcome(records)
    if is_asking:
        # A word is a problem only once the user has been asked about it.
        preview.report, preview.problems = None, []
    if faults:
        preview.report, preview.problems = None, faults
    return preview


def _faults(matches: Iterable[Match]) -> list[Problem]:
    """Each is placed by the user's own header."""
    headers = (match for match in matches if match.section == "headers")
    faults = ((match.theirs, match_fault(match.section, match.ours)) for match in headers)
    return [Problem((), fault, theirs) for theirs, fault in faults if fault]


def _still_asked(matches: list[Match], reading: Reading) -> list[Match]:
    """A word is no material any more once its column has been matched to something else."""
    named = reading.material_roles
    return [match for match in matches if match.section != "materials" or match.theirs in named]


def confirm_import(
    catalogue: Catalogue,
    file: Upload,
    matches: list[Match],
    basis: str,
    *,
    overwrite: bool,
    good_rows: bool,
    as_in_app: bool = False,
) -> ImportReport:
    """Refused unless it is just what the preview showed that gave `basis`."""

    def guard(records: list[RecordChange] | None) -> None:
        today = _basis(catalogue, catalogue.mark(), matches, overwrite)
        if not (basis.startswith(today) if records is None else basis == today + _outcome(records)):
            raise CablespecError(
                msg("The catalogue or your choices have changed. Check the changes again.")
            )

    # Also at once, so that changed choices are refused as such, and not for a fault in them.
    guard(None)
    if faults := _faults(matches):
        raise InputError(faults, NOTHING_IMPORTED)
    word_map = _word_map(matches)
    reading = read_sources([file], word_map=word_map)
    return import_reading(
        catalogue,
        reading,
        [file],
        word_map,
        overwrite=overwrite,
        good_rows=good_rows,
        as_in_app=as_in_app,
        guard=guard,
    )


def _basis(
    catalogue: Catalogue, mark: tuple[int, str], matches: list[Match], overwrite: bool
) -> str:
    """In an office somebody is always saving, so only what alters the outcome counts there."""
    state = None if catalogue.is_in_office else mark
    return hashlib.sha256(ascii((state, sorted(matches), overwrite)).encode()).hexdigest()


def _outcome(records: Iterable[RecordChange]) -> str:
    digest = hashlib.sha256()
    for record in records:
        for state in (record.old, record.new) if record.old != record.new else ():
            digest.update(state.model_dump_json().encode() if state else b"-")
    return digest.hexdigest()


def _word_map(matches: list[Match]) -> WordMap:
    """By way of a map's text, as from a file. A wrongly matched column is left unread."""
    lines = []
    for section in ("headers", "materials"):
        pairs = {
            match.theirs: "" if _faults([match]) else match.ours
            for match in matches
            if match.section == section and (match.ours or section == "headers")
        }
        lines += [f"[{section}]", *(f"{toml_value(a)} = {toml_value(b)}" for a, b in pairs.items())]
    return read_word_map(Upload("map.toml", "\n".join(lines).encode()))


def usual_headers(language: str) -> list[str]:
    """What a column can be matched to. With no unit, so that its own header's unit holds."""
    coaxial = export_columns("cable", ())
    keys = {column.key for column in coaxial}
    exported = [*coaxial, *(it for it in other_kinds_columns() if it.key not in keys)]
    stems = {column.key.rpartition(".")[0] for column in exported}
    wholes = [column for column in known_columns("cable") if column.key in stems]
    return [_header(column, language) for column in (*wholes, *exported)]


def material_options(
    materials: Materials, language: str, roles: Collection[str] = ()
) -> list[tuple[str, str]]:
    """What a material's name can be matched to, each with its name; the trade's usual first."""
    choices = [
        choice
        for role in sorted(roles) or LAYER_TYPES
        for choice in material_choices(role, materials)
    ]
    options: dict[str, str] = {}
    for choice in sorted(choices, key=lambda choice: not choice.is_usual):
        options.setdefault(f"{choice.form} {choice.code}".strip(), getattr(choice.name, language))
    return list(options.items())


def _header(column: Column, language: str) -> str:
    return column.label.ja if language == "ja" else column.label.en


def _header_of(key: str, language: str) -> str:
    """Anything but a key is a header already."""
    heading = read_header(key, "cable") if key else None
    return _header(heading.column, language) if heading and heading.column.key == key else key


def _new_words(reading: Reading, matches: list[Match], language: str) -> list[Match]:
    known = {match[:2] for match in matches}
    guesses = {(word.section, word.word): word.guess for word in reading.unmatched}
    return [
        Match(section, theirs, _header_of(guess, language) if section == "headers" else guess)
        for (section, theirs), guess in guesses.items()
        if (section, theirs) not in known
    ]


def _remarks_as_memo(reading: Reading, word_map: WordMap, language: str) -> list[Match]:
    titles = dict.fromkeys(column.title for column in reading.columns if column.key == "notes")
    memo = _header_of("memo", language)
    return [Match("headers", title, memo) for title in titles if word_map.header(title) is None]


def _shown(column: FoundColumn, word_map: WordMap, language: str) -> ShownColumn:
    matched = word_map.header(column.title)
    return ShownColumn(
        column.title,
        _header_of(column.key, language) if matched is None else matched,
        column.sample,
        column.unit,
        is_matched=matched is not None,
        is_read=bool(column.key),
        is_for_customers=column.key not in ("", "memo"),
    )


def _in_words_of_cores(column: ShownColumn) -> ShownColumn:
    """A list that may hold pairs and wires is not told of 内部導体 and 外部導体."""
    labels, ours = packaged_labels(), column.ours
    for role in () if column.is_matched else ("conductor", "shield"):
        ours = ours.replace(labels["field"][role].ja, labels["of_cores"][role].ja)
    return column._replace(ours=ours)


def _with_unlisted(columns: list[ShownColumn], matches: list[Match]) -> list[ShownColumn]:
    """One line for each header, also for a match that found no table and must be mended."""
    shown = {column.theirs: column for column in reversed(columns)}
    listed = [shown[title] for title in dict.fromkeys(column.theirs for column in columns)]
    return listed + [
        ShownColumn(theirs, ours, "", "", is_matched=True, is_read=False, is_for_customers=False)
        for section, theirs, ours in matches
        if section == "headers" and theirs not in shown
    ]
