"""Named values, from any kind of sheet or from --set, put into a spec."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from configurator.errors import InputError, at
from configurator.knowledge.catalog import read_cell
from configurator.knowledge.inputs import read_input, read_ranged, read_text
from configurator.knowledge.library import Library
from configurator.knowledge.rulebook import parsed
from configurator.knowledge.schema import OBJECTIVES, Scalar
from configurator.knowledge.spec import EITHER, FORMAT, Pin, Spec
from configurator.knowledge.vocabulary import AMBIGUOUS, Labels, SpecLabels
from configurator.reading.labels import split_label
from configurator.reading.names import nearest, normalise, suggest
from configurator.reading.notices import notify, quoted
from configurator.reading.numbers import Convention, is_number, settle

FILE_KEYS = ("catalogs", "rules", "prices", "replace_catalog", "priced_only")
_LISTS = ("select", "require", "ignore")
_MOST_REQUIRES = 200


@dataclass(frozen=True)
class Item:
    label: str
    key: str | None  # as `SpecLabels` gives it; None if the label is not understood
    value: Any  # None leaves the value out
    unit: str = ""
    place: str = ""


def items_of(document: Mapping[Any, Any], labels: SpecLabels, place: str) -> Iterator[Item]:
    """A mapping of the TOML's shape, flattened."""

    def flatten(label: str, value: Any, depth: int) -> Iterator[Item]:
        key, unit = split_label(label, labels)
        if normalise(label) in ("use", "given") and not isinstance(value, Mapping | None):
            raise InputError(f"{place}: '{label}' must be a table of names and values, as in [{label}]".lstrip(": "))
        if (
            isinstance(value, Mapping)
            and depth < 2
            and (key.startswith("use.") if key else normalise(label) in ("use", "given"))
        ):
            for inner, item in value.items():
                yield from flatten(f"{label}{' ' if depth == 0 and not key else '.'}{inner}", item, depth + 1)
        elif value is not None or normalise(label) not in ("use", "given"):
            yield Item(label, key, value, unit, place)

    for label, value in document.items():
        yield from flatten(str(label), value, 0)


def with_items(
    spec: Spec, items: Iterable[Item], library: Library, *, table: bool = False, convention: Convention = None
) -> Spec:
    """The spec with these values added or changed. A table may hold rows that are no inputs; these are only named."""
    items = list(items)
    reader = _Reader(
        spec, library, convention or settle(item.value for item in items if item.key in library.book.inputs)
    )
    understood = {item.key.lstrip(AMBIGUOUS) for item in items if item.key and item.value is not None}
    strangers = []
    for item in items:
        if item.key is None:
            with at(item.place):
                _check_harmless(item, library.labels, understood | set(spec.inputs), table)
            strangers.append(item)
        else:
            key = item.key.lstrip(AMBIGUOUS)
            with at(item.place, key), at(item.label if len(item.label) < 60 else key):
                reader.read(item)
    if strangers:
        rows = ", ".join(f"{quoted(item.label)} ({item.place.rpartition(', ')[2]})" for item in strangers)
        notify(reader.notices, f"{spec.place}: not understood, and so not used: {rows}.".lstrip(": "))
    return reader.finish()


def _check_harmless(item: Item, labels: SpecLabels, understood: set[str], table: bool) -> None:
    label = quoted(item.label)
    if found := re.fullmatch(r"(?i:given)[ .:]+(.*)", item.label):
        if key := labels.plain(found[1]):
            raise InputError(f"{label}: {key} is no calculated quantity; write it at the top, outside [given]")
        raise InputError(f"unknown quantity {quoted(found[1])}{suggest(found[1], labels.quantities.names) or _LIST}")
    if found := re.fullmatch(r"(?i:use)[ .:]+(\w+)(?:\.(.*))?", item.label):
        if found[1] in labels.columns and found[2]:
            names = labels.columns[found[1]].names
            raise InputError(
                f"unknown column {quoted(found[2])} of {found[1]}{suggest(found[2], names) or _one_of(names)}"
            )
        if key := labels.plain(found[1]):
            raise InputError(f"{label}: {key} is no slot; write it at the top, above [use]")
        raise InputError(
            f"unknown slot {quoted(found[1])}{suggest(found[1], labels.columns) or _one_of(labels.columns)}"
        )
    has_number = is_number(item.value) or isinstance(item.value, int)
    if (quantity := split_label(item.label, labels.quantities)[0]) and (has_number or not table):
        raise InputError(
            f"{label} is a calculated quantity, and no input; to put a known value in its place, write "
            f"given.{quantity}, or else see `configurator list inputs`"
        )
    spellings = {spelling: key.lstrip(AMBIGUOUS) for spelling, key in labels.plain.spellings.items() if key}
    near = split_label(item.label, lambda stem: nearest(stem, spellings, 0.8 if table else 0.6))[0]
    if not table:
        raise InputError(f"unknown input {label}" + (f"; did you mean '{spellings[near]}'?" if near else _LIST))
    if near is None and has_number:
        words = f"_{normalise(item.label)}_"
        inside = [s for s, key in spellings.items() if f"_{s}_" in words and key not in understood and "." not in key]
        near = max(inside, key=len, default=None)
    if near and item.value is not None:
        raise InputError(
            f"{label} is not understood; did you mean '{spellings[near]}'? Correct it, or put # in front of a row "
            "that is something else"
        )


_LIST = "; `configurator list` shows the names"


def _one_of(names: Iterable[str]) -> str:
    return f"; use one of {', '.join(names)}"


class _Reader:
    def __init__(self, spec: Spec, library: Library, convention: Convention) -> None:
        self._spec = spec
        self._library = library
        self._book = library.book
        self._convention = convention
        self._name = spec.name
        self._inputs, self._given, self._use = dict(spec.inputs), dict(spec.given), dict(spec.use)
        self._lists: dict[str, list[str]] = {}
        self._seen: dict[str, tuple[Item, object]] = {}
        self._doubtful: list[Item] = []
        self.notices = list(spec.notices)

    def read(self, item: Item) -> None:
        key = str(item.key)
        if key.startswith(AMBIGUOUS):
            key = key[1:]
            self._doubtful += [replace(item, key=key)] * (item.value is not None)
        kind, _, name = key.partition(".")
        if item.value is None or key in FILE_KEYS or (isinstance(item.value, str) and not item.value.strip()):
            return
        if key in _LISTS:
            # A whole list takes the place of the one there was; a single entry joins it.
            kept = [] if key == "select" or isinstance(item.value, list | tuple) else getattr(self._spec, key)
            self._lists.setdefault(key, list(kept)).extend(self._list(key, item.value))
        elif key == "format":
            if read_text(item.value) != str(FORMAT):
                raise InputError(f"this version reads format {FORMAT}; upgrade crane-configurator, or remove the line")
        elif key == "name":
            self._name = self._once(key, item, read_text(item.value))
        elif kind == "given":
            self._given[name] = self._once(key, item, self._quantity(name, item))
        elif kind == "use":
            self._pin(item, *name.partition(".")[::2])
        else:
            about = self._book.inputs[key]
            value = read_input(about, item.value, unit=item.unit, convention=self._convention, notices=self.notices)
            self._inputs[key] = self._once(key, item, value)

    def _once(self, key: str, item: Item, value: Any) -> Any:
        earlier, before = self._seen.setdefault(key, (item, value))
        if before != value:
            row = earlier.place.rpartition(", ")[2] if earlier.place != item.place else "this sheet"
            raise InputError(f"{key} is given twice, also as {quoted(earlier.label)} in {row}; keep one")
        return value

    def _quantity(self, name: str, item: Item) -> float:
        if name in OBJECTIVES:
            raise InputError(f"{name} is the total that is minimised, and cannot be given; limit it with require")
        about = self._book.quantities[name]
        return read_ranged(
            about,
            item.value,
            unit=item.unit,
            convention=self._convention,
            notices=self.notices,
            positive=not about.signed,
        )

    def _pin(self, item: Item, slot: str, column: str) -> None:
        pin: Pin
        if column:
            described = self._use.get(slot)
            if f"use.{slot}" in self._seen:
                raise InputError(f"{slot} is both pinned and described; keep one")
            pin = dict(described) if isinstance(described, dict) else {}
            pin[column] = self._once(f"use.{slot}.{column}", item, self._cell(slot, column, item))
        else:
            if any(key.startswith(f"use.{slot}.") for key in self._seen):
                raise InputError(f"{slot} is both pinned and described; keep one")
            values = item.value if isinstance(item.value, list | tuple) else read_text(item.value).split(EITHER)
            pin = self._once(f"use.{slot}", item, [read_text(value) for value in values])
        self._use[slot] = pin
        if pin in (["*"], []):
            del self._use[slot]

    def _cell(self, slot: str, column: str, item: Item) -> Scalar:
        about = self._book.columns(slot)[column]
        return read_cell(self._book, about, item.value, item.unit, self._convention, self.notices)

    def _list(self, key: str, value: Any) -> list[str]:
        texts = [read_text(text) for text in (value if isinstance(value, list | tuple) else [value])]
        if key == "require":
            for text in filter(None, texts):
                self._library.scope.expect(parsed(text), "flag")
            return [text for text in texts if text]
        known: Sequence[str] = list(self._book.slots if key == "select" else self._book.rules)
        find = Labels(known)
        words = [word for text in texts for word in ([text] if find(text) else re.split(r"[,;\s]+", text)) if word]
        if key == "select" and not words:
            raise InputError(f"it names no slot; remove it, or{_one_of(known)[1:]}")
        for word in words:
            if not find(word):
                what = "slot" if key == "select" else "rule"
                raise InputError(f"unknown {what} {quoted(word)}{suggest(word, known) or _LIST}")
        return [str(find(word)) for word in words]

    def finish(self) -> Spec:
        for item in self._doubtful:
            doubt = self._book.inputs[str(item.key)].ambiguous
            if doubt and self._inputs.get(doubt.beside):
                with at(item.place, item.key):
                    raise InputError(f"which is meant by {quoted(item.label)}? Beside {doubt.beside}, {doubt.question}")
            notify(self.notices, f"{quoted(item.label)} was read as {item.key}.")
        lists = {key: list(dict.fromkeys(values)) for key, values in self._lists.items()}
        if len(lists.get("require", [])) > _MOST_REQUIRES:
            with at(self._spec.place, "require"):
                raise InputError(f"require has more than {_MOST_REQUIRES} lines; join or remove some")
        return self._spec.changed(
            name=self._name, inputs=self._inputs, given=self._given, use=self._use, notices=self.notices, **lists
        )
