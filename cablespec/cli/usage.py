"""Typer's commands, with our help, and with wrong usage told in the user's language."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from functools import cached_property, partial
from typing import Any, NoReturn, TypeVar

import typer

# Typer does not export its Click's errors, which hold the facts that their English is made of.
from typer._click import exceptions as click_errors
from typer.core import TyperCommand, TyperGroup

from cablespec.cli import output
from cablespec.cli.help import choices_of, help_text, is_argument, name_of, usage
from cablespec.support.messages import Message, either, joined, msg, on_lines
from cablespec.support.problems import quoted

Function = TypeVar("Function", bound=Callable[..., Any])

_WRONG_USAGE = 2


class WrongUsageError(Exception):
    """Raised with a message, where an argument cannot be used as it was typed."""


def wrong_value(option: str, cure: Message) -> WrongUsageError:
    return WrongUsageError(msg("{option} is wrong: {cure}", option=option, cure=cure))


def _refuse(context: Any, message: Message) -> NoReturn:
    hint = msg("`{command} --help` shows how it is used.", command=context.command_path)
    output.tell(on_lines(usage(context), msg("Error: {message}", message=message), hint))
    raise typer.Exit(_WRONG_USAGE)


def _did_you_mean(names: list[str]) -> Message:
    return msg("did you mean {names}?", names=either(names)) if names else msg("check its spelling")


def _wanted(parameter: Any) -> Message:
    if choices := choices_of(parameter):
        return msg("use one of {choices}", choices=joined(choices))
    if parameter.min is not None and parameter.max is not None:
        return msg(
            "give a whole number from {low} to {high}", low=parameter.min, high=parameter.max
        )
    if parameter.min is not None:
        return msg("give a whole number of at least {low}", low=parameter.min)
    return msg("check the value, and that a file can be read")


def _reworded(error: click_errors.UsageError, context: Any) -> Message:
    parameter: Any = getattr(error, "param", None)
    if isinstance(error, click_errors.MissingParameter) and parameter:
        if is_argument(parameter) or not choices_of(parameter):
            return msg("{name} is missing; add it", name=name_of(parameter))
        return msg("{name} is missing; {cure}", name=name_of(parameter), cure=_wanted(parameter))
    if parameter:
        return msg("{option} is wrong: {cure}", option=name_of(parameter), cure=_wanted(parameter))
    if isinstance(error, click_errors.NoSuchOption):
        cure = _did_you_mean(list(error.possibilities or ())[:1])
        return msg("no option {name}; {cure}", name=error.option_name, cure=cure)
    if isinstance(error, click_errors.BadOptionUsage):
        name = error.option_name
        if any(name in it.opts and it.is_flag for it in context.command.get_params(context)):
            return msg("{name} takes no value; leave the value out", name=name)
        return msg("{name} needs a value; add one after it", name=name)
    return msg("the command is incomplete; add what is missing")


@contextmanager
def _telling_wrong_usage(context: Any) -> Iterator[None]:
    try:
        yield
    except click_errors.NoArgsIsHelpError:
        raise
    except click_errors.UsageError as error:
        _refuse(context, _reworded(error, context))
    except WrongUsageError as error:
        _refuse(context, error.args[0])


class Command(TyperCommand):
    # Left to Click, they would be refused in English.
    allow_extra_args = True

    def __init__(self, function: Callable[..., Any], **options: Any) -> None:
        super().__init__(**options)
        self._function = function
        # Typer is slow to read a function's parameters, so that waits until the command is used.
        del self.params, self.callback

    @cached_property
    def _as_typer_reads_it(self) -> Any:
        alone = typer.Typer(add_completion=False, rich_markup_mode=None)
        alone.command()(self._function)
        return typer.main.get_command(alone)

    @cached_property
    def params(self) -> Any:  # type: ignore[override]
        return self._as_typer_reads_it.params

    @cached_property
    def callback(self) -> Any:  # type: ignore[override]
        return self._as_typer_reads_it.callback

    def get_help(self, ctx: Any) -> str:
        return help_text(ctx)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _telling_wrong_usage(ctx):
            extra = super().parse_args(ctx, args)
        if extra and not ctx.resilient_parsing:
            message = msg(
                "{words} is one argument too many; put quotes around a value that has spaces",
                words=quoted(" ".join(extra)),
            )
            _refuse(ctx, message)
        return extra

    def invoke(self, ctx: Any) -> Any:
        with _telling_wrong_usage(ctx):
            return super().invoke(ctx)


class Group(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        return help_text(ctx)

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        with _telling_wrong_usage(ctx):
            return super().parse_args(ctx, args)

    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        if args[0] not in self.commands and not ctx.resilient_parsing:
            cure = _did_you_mean(get_close_matches(args[0], self.commands, n=2))
            _refuse(ctx, msg("no command {name}; {cure}", name=quoted(args[0]), cure=cure))
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: Any) -> Any:
        with _telling_wrong_usage(ctx):
            return super().invoke(ctx)


def _unread() -> None:
    """Stands for a command's function, whose parameters `Command` reads later."""


class Commands(typer.Typer):
    """A Typer whose commands and groups are those above."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**{"cls": Group} | options)

    def command(self, name: str | None = None, **options: Any) -> Callable[[Function], Function]:
        def register(function: Function) -> Function:
            make: Any = partial(Command, function)
            named = name or function.__name__
            typer.Typer.command(self, named, cls=make, help=function.__doc__, **options)(_unread)
            return function

        return register
