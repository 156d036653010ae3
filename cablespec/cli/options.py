"""Arguments and options that several commands share."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any, TypeVar

import typer

from cablespec.cli import output
from cablespec.cli.usage import WrongUsageError, wrong_value
from cablespec.physics.choices import Model
from cablespec.sheets.options import Engine, Language
from cablespec.support.messages import msg
from cablespec.support.problems import CablespecError, quoted
from cablespec.support.text import fold

Parsed = TypeVar("Parsed")


def number_option(*names: str, unit: str, help: str) -> Any:
    """Takes full-width digits, and the unit after them."""

    def parse(text: str) -> float:
        try:
            return float(fold(str(text)).replace("ω", "ohm").removesuffix(fold(unit)).rstrip("°"))
        except ValueError:
            raise WrongUsageError(
                msg(
                    "{text} is not a number of {unit}; type just the figure",
                    text=quoted(text),
                    unit=unit,
                )
            ) from None

    return typer.Option(*names, metavar=unit.upper(), help=help, parser=parse)


Part = Annotated[str, typer.Argument(metavar="PART", help="A part number.")]
Parts = Annotated[
    list[str] | None, typer.Argument(metavar="[PART]...", help="Part numbers; none means all.")
]
PartOrFile = Annotated[
    str, typer.Argument(metavar="PART-or-FILE", help="A part number, or a file of one cable.")
]
Settings = Annotated[
    list[str], typer.Argument(metavar="KEY=VALUE...", help="An empty value clears the key.")
]
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]
DryRun = Annotated[bool, typer.Option("--dry-run", help="Show what would happen; change nothing.")]
Encoding = Annotated[
    str | None, typer.Option(metavar="NAME", help="Such as cp932, where it cannot be detected.")
]
ModelChoice = Annotated[Model, typer.Option("--model", help="How figures are calculated.")]
LanguageChoice = Annotated[Language, typer.Option("--lang", help="The language of the labels.")]
EngineChoice = Annotated[
    Engine | None,
    typer.Option("--engine", help="What makes the PDF; else the company's pdf_engine."),
]
Templates = Annotated[
    Path | None, typer.Option(metavar="DIR", help="Files here replace the packaged templates.")
]
Temperature = Annotated[float, number_option(unit="C", help="The cable's temperature in °C.")]
Frequencies = Annotated[
    str | None,
    typer.Option(metavar="LIST", help="10,100,2.4GHz, or a sweep START:STOP:POINTS[:log]."),
]


def parsed(parse: Callable[[str], Parsed], text: str | None, option: str) -> Parsed | None:
    """An option's value; one that cannot be read is wrong usage."""
    try:
        return None if text is None else parse(text)
    except CablespecError as error:
        raise wrong_value(option, error.message) from None


def _split_at_wide_spaces(argument: str) -> list[str]:
    """A shell does not split at the space of Japanese input, which a value may also hold."""
    first, *words = argument.split("\u3000")
    pairs = [first]
    for word in words:
        key, *value = re.split("[=＝]", word, maxsplit=1)
        if value and _is_key(key):
            pairs.append(word)
            continue
        if value:
            output.warn(
                [
                    msg(
                        "{word} follows a full-width space, and was taken as part of a value",
                        word=quoted(word),
                    )
                ]
            )
        pairs[-1] += f"\u3000{word}"
    return [it for it in pairs if it.strip()]


def _is_key(text: str) -> bool:
    from cablespec.exchange.tables.columns import find_column
    from cablespec.model.changes import RECORD_TYPES

    return text == "kind" or any(find_column(text, kind) for kind in RECORD_TYPES)


def settings_of(arguments: list[str]) -> dict[str, str]:
    settings: dict[str, str] = {}
    for pair in (it for argument in arguments for it in _split_at_wide_spaces(argument)):
        key, equals, value = pair.partition("=" if "=" in pair else "＝")
        if not equals:
            raise WrongUsageError(
                msg("{pair} is not KEY=VALUE; quote a value that has spaces", pair=quoted(pair))
            )
        if settings.setdefault(key, value) != value:
            raise WrongUsageError(msg("{key} is given twice; keep one", key=quoted(key)))
    return settings
