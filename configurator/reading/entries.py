"""Sheets of named values: rows of name, value and an optional unit."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from configurator.errors import InputError, at
from configurator.reading.delimited import DELIMITERS, PAIRS
from configurator.reading.labels import is_units_row, one_unit, split_label, unit_in
from configurator.reading.layout import Layout, NameOf, find_layout, is_header, role_of
from configurator.reading.notices import notify, quoted
from configurator.reading.numbers import is_number
from configurator.reading.sheets import read_sheets
from configurator.reading.tables import Cell, Line, Recognise, Sheet, text_of
from configurator.reading.units import is_unit

_MOST_ROWS = 2000
_COMMENT = re.compile(r"#(?!\d|$)|//")  # but "#" and "#1" number the rows
_BEFORE_COMMA = re.compile(r"[+-]?\d[\d. ]*")


@dataclass(frozen=True)
class Entry:
    label: str
    name: str | None  # None if the label is not recognised
    value: Cell
    unit: str
    place: str


def read_entries(
    data: bytes, name: str, recognise: Recognise, *, encoding: str | None = None, notices: list[str]
) -> list[Entry]:
    """Every row but headers and comments, from each visible sheet that has a recognised label."""

    @cache
    def name_of(cell: Cell) -> str | None:
        return split_label(cell, recognise)[0] if isinstance(cell, str) else None

    def is_label(text: str) -> bool:
        return bool(name_of(text) or role_of(text))

    sheets = read_sheets(data, name, is_label, DELIMITERS + PAIRS, encoding, notices)
    for sheet in sheets:
        if len(sheet.lines) > _MOST_ROWS:
            raise InputError(
                f"{sheet.place}: a spec sheet has at most {_MOST_ROWS:,} rows; check that it is the right file, "
                "and keep long tables in files of their own"
            )
    used = [sheet for sheet in sheets if any(name_of(cell) for line in sheet.lines for cell in line.cells)]
    used = used or sheets[:1]
    if others := [quoted(sheet.title) for sheet in sheets if sheet not in used]:
        notify(notices, f"{name}: sheets with no known name in them were not read: {', '.join(others)}.")
    return [entry for sheet in used for entry in _sheet_entries(sheet, recognise, name_of)]


def _sheet_entries(sheet: Sheet, recognise: Recognise, name_of: NameOf) -> Iterator[Entry]:
    lines = [line for line in sheet.lines if not _COMMENT.match(text_of(line.cells[line.filled()[0]]))]
    across = _labels_across(lines, name_of)
    if across is not None:
        yield from (_unknown(sheet, line) for line in lines[:across])
        yield from _transposed(sheet, lines[across], lines[across + 1 :], recognise)
        return
    blocks: list[tuple[Line | None, list[Line]]] = [(None, [])]
    for line in lines:
        if is_header(line, name_of):
            blocks.append((line, []))
        else:
            blocks[-1][1].append(line)
    for header, block in blocks:
        with at(sheet.place_of(header) if header else sheet.place):
            layout = find_layout(header, block, name_of)
        for line in block:
            yield _entry(sheet, line, layout, recognise, name_of) if layout else _unknown(sheet, line)


def _labels_across(lines: list[Line], name_of: NameOf) -> int | None:
    """The index of the row that holds the labels, if they run across the sheet and not down it."""
    down = Counter(column for line in lines for column, cell in enumerate(line.cells) if name_of(cell))
    across = [0 if any(map(is_number, line.cells)) else len(set(map(name_of, line.cells)) - {None}) for line in lines]
    if not down or max(across) <= max(down.values()):
        return None
    index = across.index(max(across))
    return index if index + 1 < len(lines) or max(across) > 2 else None


def _transposed(sheet: Sheet, labels: Line, below: list[Line], recognise: Recognise) -> Iterator[Entry]:
    units = next((line for line in below[:2] if is_units_row(line)), Line(0, []))
    values, *rest = [line for line in below if line is not units] or [Line(labels.number + 1, [])]
    for line in rest:
        if len(line.filled()) > 1 or any(map(is_number, line.cells)):
            raise InputError(
                f"{sheet.place_of(line)}: a second row of values; keep one, or run the table as a batch of one a row"
            )
    place = sheet.place_of(values)
    if sheet.delimiter and any(column > labels.filled()[-1] for column in values.filled()):
        raise InputError(f"{place}: the row has more cells than the header; write decimals with a point")
    for column in sorted({*labels.filled(), *values.filled()}):
        label, source = text_of(labels.cell(column)), values.merged.get(column, column)
        name, unit = split_label(label, recognise) if label else (None, "")
        if name is not None:
            with at(place, name):
                _check_usable(values, source)
                unit = one_unit(unit, unit_in(units.cell(column)), label)
        yield Entry(label or text_of(values.cell(column)), name, values.cell(source), unit, place)
    yield from (_unknown(sheet, line) for line in rest)


def _unknown(sheet: Sheet, line: Line) -> Entry:
    """A row outside the layout: its first words, and what follows them."""
    cells = [cell for cell in line.cells if cell is not None] or list(line.faults.values())
    start = next((index for index, cell in enumerate(cells) if not is_number(cell)), 0)
    value = cells[start + 1] if start + 1 < len(cells) else None
    return Entry(text_of(cells[start]), None, value, "", sheet.place_of(line))


def _entry(sheet: Sheet, line: Line, layout: Layout, recognise: Recognise, name_of: NameOf) -> Entry:
    place = sheet.place_of(line)
    label, value = text_of(line.cell(layout.label)), line.cell(layout.value)
    name, unit = split_label(label, recognise) if label else (None, "")
    if name is None:
        _check_aligned(line, layout, name_of, place)
        if not label:
            return _unknown(sheet, line)
        return Entry(label, None, value, unit_in(line.cell(layout.unit)) or unit, place)
    with at(place, name):
        _check_usable(line, layout.value)
        _check_one_value(line, layout, sheet.delimiter, label)
        if value is None:
            return Entry(label, name, None, unit_in(line.cell(layout.unit)) or unit, place)
        _check_usable(line, layout.unit)
        return Entry(label, name, value, one_unit(unit, _unit_beside(line, layout), label), place)


def _check_usable(line: Line, column: int | None) -> None:
    if column is not None and column in line.faults:
        raise InputError(line.faults[column])


def _check_aligned(line: Line, layout: Layout, name_of: NameOf, place: str) -> None:
    """Refuse a value whose label is unreadable, or stands in another column than the other labels."""
    if layout.label in line.faults and line.cell(layout.value) is not None:
        raise InputError(f"{place}: {line.faults[layout.label]}")
    filled = line.filled()
    if line.cell(layout.label) is None and len(filled) > 1 and name_of(stray := line.cells[filled[0]]):
        raise InputError(f"{place}: {quoted(text_of(stray))} is not in the column of the other names; move the row")


def _check_one_value(line: Line, layout: Layout, delimiter: str, label: str) -> None:
    value, following = text_of(line.cell(layout.value)), text_of(line.cell(layout.value + 1))
    expected = layout.roles.get(layout.value + 1) == "aside" and len(line.cells) <= layout.width
    split = delimiter == "," and _BEFORE_COMMA.fullmatch(value) and following[:1].isdigit() and is_number(following)
    if split and not expected:
        raise InputError(
            f"{quoted(f'{value},{following}')} is split in two by its comma, which also separates the cells; "
            "write decimals with a point, and thousands with no mark"
        )
    for column in line.filled():
        unexplained = column == layout.unit or (column > layout.label and column not in layout.roles)
        if column != layout.value and unexplained and is_number(line.cells[column]):
            raise InputError(
                f"{quoted(label)} has the number {quoted(text_of(line.cells[column]))} outside the column of values; "
                "keep one value a row, or head the columns name, value, unit and notes"
            )


def _unit_beside(line: Line, layout: Layout) -> str:
    """The cell in the column of units or, failing that, a neighbour that may be meant as a unit."""
    if unit := unit_in(line.cell(layout.unit)):
        return unit
    column = next((column for column in line.filled() if column > layout.value), None)
    if column is None or layout.roles.get(column) == "aside" or not is_number(line.cell(layout.value)):
        return ""
    text = unit_in(line.cells[column])
    # With no header to call it a note, a lone word after a number may be a misspelt unit, and must not be lost.
    unheaded = layout.unit is None and column not in layout.roles
    doubtful = unheaded and (" " not in text or is_unit(text.partition(" ")[0]))
    return text if doubtful or is_unit(text) else ""
