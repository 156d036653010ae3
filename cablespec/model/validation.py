"""Pydantic's errors, reworded for people who are not programmers."""

from collections.abc import Mapping
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from cablespec.support.problems import FieldPath, InputError, Problem, quoted, suggest

RecordType = TypeVar("RecordType", bound=BaseModel)

_WORDING = {
    "finite_number": "{value} is not a finite number; type the real figure",
    "float_type": "{value} is not a number; type digits only, with no quotes or unit",
    "int_type": "{value} is not a whole number; type digits only",
    "string_type": "{value} is not text; put it in quotes",
    "bool_parsing": "{value} is not yes or no; type true or false",
    "greater_than": "{value} is too small; it must be above {gt:g}",
    "greater_than_equal": "{value} is too small; it must be at least {ge:g}",
    "less_than_equal": "{value} is too large; it must be at most {le:g}",
    "literal_error": "{value} is not known; use {expected}",
    "too_long": "has too many entries; keep at most {max_length}",
    "too_short": "is empty; give at least one",
    "tuple_type": "must be a list; in TOML write [[{key}]] for a layer, or [1, 10] for numbers",
    "model_type": "{value} is not a table; write its keys, as in {{ key = value }}",
    "dict_type": "{value} is not a table; write its keys under [{key}]",
    "value_error": "{value} {error}",
    "missing": "is missing; add it",
}


def validated(model: type[RecordType], data: object) -> RecordType:
    """The record, or an InputError with every wrong field."""
    try:
        return model.model_validate(data)
    except ValidationError as error:
        raise InputError(problems_of(error, model)) from None


def problems_of(error: ValidationError, model: type[BaseModel]) -> list[Problem]:
    # Pydantic also calls a list too short when its only item is wrong.
    details = [it for it in error.errors() if not (it["type"] == "too_short" and it["input"])]
    problems = [_reword(detail, model) for detail in details]
    # One string that serves both languages is one problem.
    japanese = {(it.path[:-1], it.message) for it in problems if it.path[-1:] == ("ja",)}
    return [
        it
        for it in problems
        if it.path[-1:] != ("en",) or (it.path[:-1], it.message) not in japanese
    ]


def _reword(detail: Mapping[str, Any], model: type[BaseModel]) -> Problem:
    path: FieldPath = detail["loc"]
    key = path[-1] if path else ""
    if detail["type"] == "extra_forbidden":
        known = _keys_at(model, path[:-1])
        cure = suggest(str(key), known, f"the keys here are {', '.join(known)}")
        return Problem(path, f"unknown key, set to {quoted(detail['input'])}; {cure}")
    wording = _WORDING.get(detail["type"], "{value} is refused: {reason}")
    context = detail.get("ctx", {})
    value = quoted(detail["input"])
    return Problem(path, wording.format(value=value, key=key, reason=detail["msg"], **context))


def _keys_at(model: type[BaseModel], path: FieldPath) -> list[str]:
    for step in path:
        if isinstance(step, str) and step in model.model_fields:
            model = _record_in(model.model_fields[step].annotation) or model
    return list(model.model_fields)


def _record_in(annotation: object) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_record_in, get_args(annotation))), None)
