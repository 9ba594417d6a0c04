"""An xlsx workbook to grids, with what Excel shows in each cell."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import closing
from functools import lru_cache
from itertools import repeat
from typing import Any

from configurator.errors import InputError
from configurator.reading.money import currency_of
from configurator.reading.names import clean
from configurator.reading.numbers import Formatted
from configurator.reading.tables import COLUMN_LIMIT, Cell, Line, Sheet, check_rows, trimmed
from configurator.reading.text import MEGABYTE
from configurator.reading.units import is_unit

UNPACKED_LIMIT = 200 * MEGABYTE
_LAST_ROW = 1_048_576
_MERGED_LIMIT = 2_000_000  # cells, so that overlapping ranges cannot take hours

_ROW_END = re.compile(rb"</(?:\w+:)?row>")
_VALUE_END = re.compile(rb"</(?:\w+:)?(?:v|is)>")
_FORMULA = re.compile(rb"<(?:\w+:)?f[ >/]")
_MERGED_RANGE = re.compile(rb"""<(?:\w+:)?mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)["']""")
_UNCALCULATED = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)""")
# In a number format: quoted text, an escaped character, a currency, what shows nothing, or a bare sign.
_FORMAT_PART = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|([%€$£¥])')


def read_workbook(data: bytes, name: str) -> list[Sheet]:
    """The visible sheets that hold anything."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which do not matter here
            _check_archive(archive, name)
            return [sheet for sheet in _sheets(data, archive, name) if sheet.lines]
    except InputError:
        raise
    except Exception:  # a damaged file can make the zip, XML and workbook readers raise anything
        raise InputError(f"{name}: the workbook is damaged; open it in Excel and save it again as .xlsx") from None


def _check_archive(archive: zipfile.ZipFile, name: str) -> None:
    # zipfile never unpacks more than the size that a member declares.
    if sum(member.file_size for member in archive.infolist()) > UNPACKED_LIMIT:
        raise InputError(
            f"{name}: the workbook unpacks to more than the limit of {UNPACKED_LIMIT // MEGABYTE} MB; "
            "copy the table alone to a new workbook"
        )
    if "xl/workbook.xml" not in archive.namelist():
        raise InputError(f"{name}: this is not an .xlsx workbook (.ods and .xlsb are not read); save it as .xlsx")


def _sheets(data: bytes, archive: zipfile.ZipFile, name: str) -> Iterator[Sheet]:
    from openpyxl import load_workbook

    def load(data_only: bool) -> Any:
        return load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)

    # Programs that cannot calculate save 0 for every formula, and ask Excel to calculate on opening.
    uncalculated = bool(_UNCALCULATED.search(archive.read("xl/workbook.xml")))
    with closing(load(data_only=True)) as book:
        formula_book = None
        for sheet in book.worksheets:
            if sheet.sheet_state != "visible":
                continue
            title = clean(sheet.title)
            place = f"{name}, sheet {title}"
            # The streaming reader tells neither the number of rows nor the merged ranges, so the XML is searched.
            xml = archive.read(sheet._worksheet_path)
            check_rows(sum(1 for row in _ROW_END.split(xml) if _VALUE_END.search(row)), place)
            formulas = None
            if _FORMULA.search(xml):
                formula_book = formula_book or load(data_only=False)
                formulas = formula_book[sheet.title]
            lines = _lines(sheet, formulas, uncalculated, place)
            _spread_merged(lines, [found.decode() for found in _MERGED_RANGE.findall(xml)], place)
            yield Sheet(title, place, lines)


def _rows(sheet: Any) -> Iterator[Any]:
    sheet.reset_dimensions()  # some programs declare too small a range, which would cut the table short
    yield from sheet.iter_rows()


def _lines(sheet: Any, formulas: Any, uncalculated: bool, place: str) -> list[Line]:
    lines = []
    formula_rows = repeat(()) if formulas is None else _rows(formulas)
    for number, (row, formula_row) in enumerate(zip(_rows(sheet), formula_rows, strict=False), start=1):
        if number > _LAST_ROW:
            raise OverflowError
        line = Line(number, [])
        for column, cell in enumerate(row):
            is_formula = bool(formula_row) and formula_row[column].data_type == "f"
            fault = _fault(cell, is_formula, uncalculated) if is_formula or cell.value is not None else None
            if fault:
                line.faults[column] = f"cell {cell.coordinate} {fault}"
            line.cells.append(None if fault or cell.value is None else _value(cell))
        if len(row) > COLUMN_LIMIT:
            line.cells = trimmed(line.cells, place)
        if line.filled():
            lines.append(line)
            check_rows(len(lines), place)
    return lines


def _fault(cell: Any, is_formula: bool, uncalculated: bool) -> str | None:
    value = cell.value
    if is_formula and ((value is None and cell.data_type != "str") or (uncalculated and value == 0)):
        return "holds a formula with no saved value; open the workbook in Excel and save it, or type the value"
    if cell.data_type == "e":
        return f"holds the error {clean(str(value))[:20]}; correct its formula, or type the value"
    if value is not None and not isinstance(value, str | int | float):
        return "holds a date or a time, which Excel may have made of what was typed; format it as General and retype it"
    return None


def _value(cell: Any) -> Cell:
    value = cell.value
    if isinstance(value, str):
        return clean(value) or None
    if isinstance(value, bool):
        return value
    scale, unit = _shown_unit(cell.number_format)
    return Formatted.of(value * scale, unit) if unit else float(value)


@lru_cache(maxsize=256)
def _shown_unit(number_format: str) -> tuple[int, str]:
    """The unit or currency that a format shows beside a number, and what it multiplies the number by."""
    section = number_format.partition(";")[0]
    parts = _FORMAT_PART.findall(section)
    if any(part[-1] == "%" for part in parts):
        return 100, "%"
    shown = clean("".join("".join(part) for part in parts))
    in_thousands = re.search(r"[0#],(?![0#])", section)  # the unit is then that of a scaled number
    if in_thousands:
        return 1, ""
    if currency_of(shown) and "/" not in shown:
        return 1, currency_of(shown)
    return 1, shown if is_unit(shown) else ""


def _spread_merged(lines: list[Line], ranges: list[str], place: str) -> None:
    """Give every filled row of a merged range its value, and mark the columns that the range covers."""
    from openpyxl.utils.cell import range_boundaries

    numbers = [line.number for line in lines]
    budget = _MERGED_LIMIT
    for reference in ranges:
        left, top, right, bottom = (bound or 1 for bound in range_boundaries(reference))
        first, width = left - 1, min(right, COLUMN_LIMIT)
        covered = lines[bisect_left(numbers, top) : bisect_right(numbers, bottom)]
        if not covered or covered[0].number != top or first >= width:
            continue
        budget -= len(covered) * (width - first)
        if budget < 0:
            raise InputError(f"{place}: too many cells are merged; unmerge them")
        source = covered[0]
        for line in covered:
            line.cells += [None] * (width - len(line.cells))
            line.cells[first:width] = [source.cell(first)] + [None] * (width - left)
            line.merged.update(dict.fromkeys(range(left, width), first))
            if first in source.faults:
                line.faults[first] = source.faults[first]
    lines[:] = [line for line in lines if line.filled()]
