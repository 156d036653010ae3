"""What has changed since a document was issued."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from cablespec.engineering.conditions import printed_condition
from cablespec.engineering.promises import PART_MARK
from cablespec.model.changes import FieldChange, differences
from cablespec.model.fields import Data
from cablespec.model.issued import Content, IssuedDocument, spelt_as
from cablespec.model.snapshot import Snapshot
from cablespec.operations.documents.content_names import content_name
from cablespec.operations.documents.kinds import KINDS
from cablespec.operations.documents.preparing import constructions_today
from cablespec.store.catalogue import Catalogue
from cablespec.support.cures import cure_of
from cablespec.support.messages import Message, label, msg, some_of
from cablespec.support.problems import CablespecError, quoted
from cablespec.support.text import fold
from cablespec.support.typed_figures import readable

_OF_NO_PART = re.compile(r"company\.[\w.]+|language")
_CHANGE_CLAUSE = "company.change_clause"
_ADDED, _REMOVED = "part added", "part removed"
_CONDITION = re.compile(
    r"(?P<row>.*spec\.(?P<quantity>\w+)(?:\.[0-9]+)?)\.condition(?:\.ja|\.en)?(?P<at>@.+|)"
)


@dataclass(frozen=True)
class Difference:
    """What has changed since a cable's last issued document.

    `model_changed` says that figures have moved, and that cablespec calculates them differently.
    `names` has each changed field in words, and `conditions` as printed each one that has a
    usual wording.
    `parts` has those that were added or removed, and then `inputs` has nothing of them.
    """

    document: IssuedDocument
    outdated: bool
    inputs: list[FieldChange]
    figures: list[FieldChange]
    model_changed: bool = False
    names: dict[str, Message] = field(default_factory=dict)
    conditions: dict[str, FieldChange] = field(default_factory=dict)
    parts: list[FieldChange] = field(default_factory=list)

    @property
    def shown_inputs(self) -> list[FieldChange]:
        """A contract has a tolerance as its two ends."""
        return self.parts + [
            FieldChange(change.field, _as_tolerance(change.before), _as_tolerance(change.after))
            if change.field.endswith(".tolerance_mm")
            else self.conditions.get(change.field, change)
            for change in self.inputs
        ]

    @property
    def cause(self) -> Message | None:
        if not self.model_changed:
            return None
        if self.inputs:
            return msg(
                "cablespec's loss model has changed too, which may move the figures as well."
            )
        return msg(
            "The cause is cablespec's new loss model; the cable and its materials are the same."
        )


def _as_tolerance(ends: object) -> object:
    if not isinstance(ends, list):
        return ends
    under, over = (end if isinstance(end, str) else readable(end) for end in ends)
    return f"±{over}" if under == over else f"+{over}/−{under}"


def _condition_in(inputs: Data, key: re.Match[str]) -> object:
    """As it is printed. The usual one stands only beside a limit that has none in any language."""
    if typed := inputs.get(key[0]):
        return printed_condition(key["quantity"], typed)
    of_row = re.compile(rf"{re.escape(key['row'])}(\.[a-z][\w.]*)?{re.escape(key['at'])}")
    fields = [found[1] or "" for found in map(of_row.fullmatch, inputs) if found]
    if not fields or any(name.startswith(".condition") for name in fields):
        return None
    return printed_condition(key["quantity"], None) or None


def content_today(snapshot: Snapshot, document: IssuedDocument) -> Content:
    # A delivery may print just one of the languages of its revision, whose content it has.
    language = document.content.inputs.get("language", document.language)
    constructions = constructions_today(snapshot, document)
    return KINDS[document.kind].content(constructions, snapshot.company, language, document.model)


def snapshot_for(catalogue: Catalogue, documents: Sequence[IssuedDocument]) -> Snapshot:
    return catalogue.snapshot({today for doc in documents for _, today in doc.parts if today})


def _last_issued(catalogue: Catalogue, part_number: str, customer: str | None) -> IssuedDocument:
    documents = [doc for doc in catalogue.issued_documents(part_number) if not doc.withdrawal]
    # Not those of another cable that had this number before it was renamed.
    documents = [doc for doc in documents if fold(part_number) in doc.part_keys] or documents
    if not documents:
        catalogue.snapshot([part_number])
        raise CablespecError(
            msg(
                "{part_number} has not been issued yet, so there is nothing to compare",
                part_number=part_number,
            )
        )
    if customer is None:
        # A delivery may be later than a revision that it knows nothing of.
        return ([doc for doc in documents if not KINDS[doc.kind].is_copy] or documents)[-1]
    with catalogue.reading() as transaction:
        known = transaction.customers()
    documents = [document for document in documents if document.customer]
    named = [doc for doc in documents if known.matches(customer, doc.customer)]
    holder = known.holder_key(customer)
    named = [doc for doc in named if known.holder_key(doc.customer) == holder] or named
    if not documents:
        raise CablespecError(
            msg("no customer holds a document of {part_number} yet", part_number=part_number)
        )
    if len({known.holder_key(doc.customer) for doc in named}) != 1:
        names = {known.holder_key(doc.customer): doc.customer for doc in named or documents}
        customers = sorted(names.values())
        raise CablespecError(
            msg(
                "{customer} is not one customer of {part_number}; name one of {customers}",
                customer=quoted(customer),
                part_number=part_number,
                customers=some_of(customers, 10),
            )
        )
    numbered = [document for document in named if KINDS[document.kind].keeps_number]
    meant = spelt_as(customer, numbered) or numbered
    return [document for document in named if document in meant or document not in numbered][-1]


def diff_since_issue(
    catalogue: Catalogue, part_number: str, *, customer: str | None = None
) -> Difference:
    """Against the last document of any kind that was not withdrawn."""
    return difference_of(catalogue, _last_issued(catalogue, part_number, customer))


def difference_of(catalogue: Catalogue, document: IssuedDocument) -> Difference:
    for issued, current in document.parts:
        if current is None:
            raise CablespecError(cure_of("see_removal", part_number=issued))
    snapshot = snapshot_for(catalogue, [document])
    kinds = {
        name: snapshot.cable(current).kind
        for issued, current in document.parts
        if current
        for name in (issued, current)
    }
    now = content_today(snapshot, document)
    if all(issued == current for issued, current in document.parts):
        return _between(document, now, kinds, snapshot)
    # Each part's number leads its keys, which a rename would all change.
    parts = tuple((current or issued, current) for issued, current in document.parts)
    found = difference_to(document, replace(document, content=now, parts=parts), kinds, snapshot)
    return replace(found, document=document)


def difference_to(
    last: IssuedDocument, later: IssuedDocument, kinds: Mapping[str, str], snapshot: Snapshot
) -> Difference:
    """`kinds` has those of the later one's cables, where they are known."""
    last = last.beside(later)
    names = [name for document in (later, last) for name, _ in document.parts]
    known = {name: kinds.get(name, "coaxial") for name in names}
    if len(last.parts) == len(later.parts) == 1:
        return _between(last, later.content, known, snapshot)
    old, new = (
        {fold(today or issued): issued for issued, today in document.parts}
        for document in (last, later)
    )
    kept = [key for key in new if key in old]
    then = _by_part(last, {old[key]: new[key] for key in kept})
    now = _by_part(later, {new[key]: new[key] for key in kept})
    found = _between(replace(last, content=then), now, known, snapshot)
    parts = [FieldChange(_ADDED, None, new[key]) for key in new if key not in old]
    parts += [FieldChange(_REMOVED, old[key], None) for key in old if key not in new]
    words = {_ADDED: msg("Part added"), _REMOVED: msg("Part removed")}
    outdated = found.outdated or bool(parts)
    return replace(found, outdated=outdated, parts=parts, names=found.names | words)


def _by_part(document: IssuedDocument, names: Mapping[str, str]) -> Content:
    """Of just these parts, each leading its keys by the name that it is given here."""
    content = document.content

    def led(data: Data) -> Data:
        shared = {key: value for key, value in data.items() if _OF_NO_PART.fullmatch(key)}
        found: Data = {}
        for issued, name in names.items():
            prefix = issued + PART_MARK if len(document.parts) > 1 else ""
            own = (key for key in data if key.startswith(prefix) and key not in shared)
            found |= {name + PART_MARK + key.removeprefix(prefix): data[key] for key in own}
        return found | shared

    return replace(content, inputs=led(content.inputs), made_of=led(content.made_of))


def _between(
    document: IssuedDocument, now: Content, kinds: Mapping[str, str], snapshot: Snapshot
) -> Difference:
    then = document.content
    # A material that was swapped shows as one change of the cable, not as all its properties.
    kept = {key.rpartition(".")[0] for key in then.materials}
    kept &= {key.rpartition(".")[0] for key in now.materials}
    properties = differences(then.materials, now.materials)
    old, new = then.inputs_beside(now), now.inputs_beside(then)
    inputs = differences(then.inputs, now.inputs)
    inputs = [change for change in inputs if old.get(change.field) != new.get(change.field)]
    # A label hides whether a layer is foamed, and does not change it.
    renamed = {change.field.removesuffix("material") + "foamed" for change in inputs}
    inputs = [change for change in inputs if change.field not in renamed]
    inputs += [
        FieldChange(key, then.made_of[key], now.made_of[key])
        for key in then.materials_swapped_in(now)
        if then.inputs.get(key) == now.inputs.get(key)
    ]
    inputs += [change for change in properties if change.field.rpartition(".")[0] in kept]
    moved = differences(then.figures_beside(now), now.figures_beside(then))
    figures = moved if KINDS[document.kind].prints_figures else []
    model_changed = bool(figures) and then.loss_model != now.loss_model
    names = {
        change.field: content_name(change.field, kinds, snapshot) for change in inputs + figures
    }
    conditions = {
        key[0]: FieldChange(key[0], _condition_in(old, key), _condition_in(new, key))
        for change in inputs
        if (key := _CONDITION.fullmatch(change.field))
    }
    for change in (change for change in inputs if change.field == _CHANGE_CLAUSE):
        usual = label("contract", "change_text")
        conditions[change.field] = FieldChange(
            change.field, change.before or usual, change.after or usual
        )
    outdated = not now.prints_as(then)
    return Difference(document, outdated, inputs, figures, model_changed, names, conditions)
