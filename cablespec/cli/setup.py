"""init and doctor."""

from typing import Annotated

import typer

from cablespec.cli import access, output
from cablespec.cli.options import AsJson
from cablespec.cli.usage import Commands
from cablespec.cli.words import words_for
from cablespec.support.messages import msg, plural

app = Commands()


@app.command()
def init(
    context: typer.Context,
    empty: Annotated[bool, typer.Option("--empty", help="Materials only, no cables.")] = False,
    as_json: AsJson = False,
) -> None:
    """Make a catalogue, with the materials and the starter cables.

    Example: cablespec init --empty
    """
    from cablespec.store.catalogue import Catalogue

    catalogue = Catalogue.create(context.obj or access.DEFAULT_PATH, empty=empty)
    cables = len(catalogue.snapshot().cables)
    if as_json:
        output.show_json({"path": str(catalogue.path), "cables": cables})
    else:
        output.show(
            plural(
                "Made {path} with {count} cable.",
                "Made {path} with {count} cables.",
                cables,
                path=catalogue.path,
            )
        )


@app.command()
def doctor(context: typer.Context, as_json: AsJson = False) -> None:
    """Check the fonts, the PDF engines and the catalogue, and give the cure for what is wrong."""
    from cablespec.operations.diagnosis import diagnose

    found = diagnose(access.database_path(context))
    if as_json:
        output.show_json([vars(it) for it in found])
    else:
        states = (
            msg("warning") if it.warning else msg("ok") if it.ok else msg("FAILED") for it in found
        )
        output.show_table(
            [],
            (
                [state, words_for(it.subject), it.detail]
                for state, it in zip(states, found, strict=True)
            ),
        )
    if not all(it.ok for it in found):
        raise typer.Exit(1)
