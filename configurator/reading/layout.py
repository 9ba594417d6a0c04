"""Finds which columns of a sheet of named values hold the names, the values and the units."""

from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

from configurator.errors import InputError
from configurator.reading.names import normalise
from configurator.reading.numbers import is_number
from configurator.reading.tables import Cell, Line
from configurator.reading.units import is_unit

NameOf = Callable[[Cell], str | None]

_HEADINGS = {
    "name": "name names parameter parameters input inputs item key field property label quantity variable setting "
    "description particulars characteristic designation attribute bezeichnung",
    "value": "value values data specification spec requirement required specified entry amount details your_value "
    "input_value wert valeur valor valore",
    "unit": "unit units uom u_o_m unit_of_measure unit_of_measurement dimension einheit unité unidad",
    "note": "note notes remark remarks comment comments help meaning explanation hint bemerkung",
    "aside": "default defaults min max minimum maximum range allowed choices example source reference ref page clause "
    "no nr s_no sl_no sr_no pos",
}
_ROLES = {word: role for role, words in _HEADINGS.items() for word in words.split()}
_JOINING_MARKS = (":", "=", ":-")


@dataclass(frozen=True)
class Layout:
    label: int
    value: int
    unit: int | None
    roles: dict[int, str]  # of the columns that have a header; "other" where its word is not known
    width: int  # of the header


def role_of(cell: Cell) -> str | None:
    """What a column is for, if the cell is a usual header."""
    return _ROLES.get(normalise(cell)) if isinstance(cell, str) and len(cell) < 40 else None


def is_header(line: Line, name_of: NameOf) -> bool:
    """Whether a row heads the columns below it."""
    roles = [role_of(cell) for cell in line.cells]
    known = set(roles) - {None}
    if len(known) < 2 or not known & {"name", "value"} or any(map(is_number, line.cells)):
        return False
    return not any(name_of(cell) for cell, role in zip(line.cells, roles, strict=True) if role is None)


def find_layout(header: Line | None, lines: list[Line], name_of: NameOf) -> Layout | None:
    """The layout of the rows under a header, or of rows with none. None if they hold no known label."""
    roles = {column: role_of(header.cells[column]) or "other" for column in header.filled()} if header else {}
    counts = Counter(
        column
        for line in lines
        for column, cell in enumerate(line.cells)
        if roles.get(column) not in ("unit", "note", "aside") and name_of(cell)
    )
    if not counts:
        return None
    label = min(counts, key=lambda column: (roles.get(column) == "value", -counts[column], column))
    known = [line for line in lines if name_of(line.cell(label))]
    content: dict[int, list[Cell]] = {}
    for line in known:
        for column in line.filled():
            if column != label and line.cells[column] not in _JOINING_MARKS:
                content.setdefault(column, []).append(line.cells[column])
    units = {
        column: sum(isinstance(cell, str) and is_unit(cell) for cell in cells)
        for column, cells in sorted(content.items())
        if roles.get(column, "other") == "other"
    }
    value = _value_column(header, roles, label, content, units)
    headed = [column for column, role in roles.items() if role == "unit"]
    holding = [column for column, count in units.items() if count and column != value]
    unit = min(headed or holding, key=lambda column: abs(column - value - 0.5), default=None)
    return Layout(label, value, unit, roles, len(header.cells) if header else 0)


def _value_column(
    header: Line | None, roles: dict[int, str], label: int, content: dict[int, list[Cell]], units: dict[int, int]
) -> int:
    headed = [column for column, role in roles.items() if role == "value" and column != label]
    # "Quantity" and "Input" head the names in some sheets and the values in others.
    free = [
        column
        for column in sorted(content)
        if column > label
        and roles.get(column) in (None, "other", "name")
        and (2 * units.get(column, 0) < len(content[column]) or any(map(is_number, content[column])))
    ]
    numeric = [column for column in free if any(map(is_number, content[column]))]
    rivals = [column for column in headed if column in content] if headed else [c for c in numeric if c in roles]
    if header and len(rivals) > 1:
        raise InputError("more than one column holds values; keep one, headed 'value'")
    return next(iter(rivals or headed or numeric or free), max([label, *roles, *content]) + 1)
