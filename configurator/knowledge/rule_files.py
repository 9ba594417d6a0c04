"""Read one rule file, and say in plain words what is wrong with its shape."""

from pathlib import Path
from typing import Any

from pydantic import ValidationError

from configurator.errors import InputError
from configurator.knowledge import schema
from configurator.reading.names import suggest
from configurator.reading.text import read_document

_MOST_REPEATS = 20


def read_rule_file(data: bytes, path: Path, notices: list[str]) -> schema.RuleFile:
    document = _repeated(read_document(data, str(path), None, notices), path)
    try:
        return schema.RuleFile.model_validate(document)
    except ValidationError as error:
        # A misspelt key is also a missing one, and the misspelling is the better message.
        fault = min(error.errors(), key=lambda fault: fault["type"] != "extra_forbidden")
        raise InputError(f"{path}{_describe(fault['loc'], fault['type'], fault['msg'])}") from None


def _describe(location: tuple[int | str, ...], kind: str, message: str) -> str:
    steps = [str(step) for step in location]
    place = f", {steps[0]} {steps[1]}" if len(steps) > 2 else ""
    key = ".".join(steps[2:] if place else steps)
    if kind == "missing":
        return f"{place}: '{key}' is missing; add it"
    if kind == "extra_forbidden":
        owners = [schema.RuleFile] if len(steps) == 1 else _subclasses(schema.Definition)
        known = {field for owner in owners for field in owner.model_fields} - {steps[-1]}
        return f"{place}: unknown key '{key}'{suggest(steps[-1], sorted(known)) or '; remove it'}"
    if key == "format":
        return ": the file is in a newer format than this version reads; upgrade crane-configurator"
    return f"{place}: '{key}' is not valid ({message[0].lower()}{message[1:]})"


def _subclasses(base: type[schema.Definition]) -> list[type[schema.Definition]]:
    return [found for child in base.__subclasses__() for found in (child, *_subclasses(child))]


def _repeated(document: dict[str, Any], path: Path) -> dict[str, Any]:
    """The document with each entry that has a `repeat` token in its name written out once for every word."""
    repeat = document.pop("repeat", {})
    if repeat == {}:
        return document
    token, words = next(iter(repeat.items())) if isinstance(repeat, dict) and len(repeat) == 1 else ("", None)
    if not (token and isinstance(words, list) and len(words) <= _MOST_REPEATS):
        raise InputError(f'{path}: write repeat = {{ TOKEN = ["first", "second"] }}, with up to {_MOST_REPEATS} words')
    for section, entries in document.items():
        if isinstance(entries, dict):
            plain = {name: entry for name, entry in entries.items() if token not in name}
            patterns = {name: entry for name, entry in entries.items() if token in name}
            for word in words:
                plain |= _replaced(patterns, token, str(word))
            document[section] = plain
    return document


def _replaced(value: Any, token: str, word: str) -> Any:
    if isinstance(value, dict):
        return {key.replace(token, word): _replaced(item, token, word) for key, item in value.items()}
    if isinstance(value, list):
        return [_replaced(item, token, word) for item in value]
    return value.replace(token, word) if isinstance(value, str) else value
