"""Which revision may follow which, and when a number may be begun anew."""

from collections.abc import Iterator, Sequence

from cablespec.model.issued import IssuedDocument
from cablespec.model.revisions import Revision
from cablespec.operations.documents.numbering import may_be_given_here
from cablespec.operations.documents.request import Request
from cablespec.sheets.views.revisions import is_carried_on
from cablespec.support.messages import Message, msg, on_lines
from cablespec.support.problems import CablespecError
from cablespec.support.text import fold


def is_given_up(revisions: Sequence[IssuedDocument]) -> bool:
    """Of one number, oldest first. Its paper goes on, so a slip in entering it must be undone."""
    return _is_from_paper(revisions) and all(revision.withdrawal for revision in revisions)


def _is_from_paper(revisions: Sequence[IssuedDocument]) -> bool:
    return any(
        is_carried_on(first) or not may_be_given_here(first.document_number, first.id)
        for first in revisions[:1]
    )


def refusal_of(cause: Message, revisions: Sequence[IssuedDocument]) -> CablespecError:
    """Where that number has only been carried on, it also tells how to undo that."""
    if len(revisions) != 1 or revisions[0].withdrawal or not _is_from_paper(revisions):
        return CablespecError(cause)
    way_back = msg(
        "If {number} was carried on wrongly, withdraw it, and then carry it on again.",
        number=revisions[0].document_number,
    )
    return CablespecError(on_lines(cause, way_back))


def begins_anew(request: Request, revisions: Sequence[IssuedDocument]) -> bool:
    """It names a number that was given up, and a revision that could not follow the last."""
    if not (revisions and request.revision and is_given_up(revisions)):
        return False
    last, asked = revisions[-1], request.revision
    is_named = fold(request.number or request.revise or "") == fold(last.document_number)
    return is_named and (asked.lettered != last.lettered or asked.number <= last.revision)


def reuse_remarks(
    new: IssuedDocument, register: Sequence[IssuedDocument], *, is_first: bool
) -> Iterator[Message]:
    """Of one under a number that was begun anew."""
    label = new.document_number, new.revision_label
    if is_first:
        yield msg(
            "{number} was entered before, and withdrawn. This begins it anew, without that "
            "history; see that nobody keeps a withdrawn copy.",
            number=new.document_number,
        )
    elif any((void.document_number, void.revision_label) == label for void in register):
        yield msg(
            "a withdrawn copy of {number} also bears {revision}; see that nobody keeps it",
            number=new.document_number,
            revision=new.revision_worded,
        )


def require_order(asked: Revision, revisions: Sequence[IssuedDocument]) -> None:
    """The last revision itself passes unless it is withdrawn, as it may stand."""
    last = revisions[-1]
    following = Revision(last.revision + 1, last.lettered)
    facts = {"asked": asked.worded, "last": last.revision_worded, "next": following.worded}
    if asked.lettered != last.lettered:
        refusal = msg(
            "{asked} cannot follow {last}, as a document keeps to numbers or to letters; "
            "give no revision, and it becomes {next}",
            **facts,
        )
    elif asked.number < last.revision:
        refusal = msg(
            "{asked} is not after {last}, which has been issued; "
            "give no revision, and it becomes {next}",
            **facts,
        )
    elif asked.number == last.revision and last.withdrawal:
        refusal = msg(
            "{last} was withdrawn, but stays in the register and cannot be issued twice; give no "
            "revision, and it becomes {next}",
            **facts,
        )
    else:
        return
    if is_given_up(revisions):
        refusal = msg(
            "{last} was withdrawn. To begin anew at {asked}, give the number {number} too; "
            "or give no revision, and it becomes {next}",
            number=last.document_number,
            **facts,
        )
    raise refusal_of(refusal, revisions)
