"""Cells that a spreadsheet reads as they were meant: a number as a number, and text never as a formula."""

import math
import re
from numbers import Real
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from openpyxl.cell import Cell
    from openpyxl.worksheet.worksheet import Worksheet

MAX_TEXT = 32_767  # UTF-16 units in one cell; Excel calls a workbook with more corrupt

_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_A_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")


def put(sheet: "Worksheet", row: int, column: int, value: object) -> "Cell":
    """Write one cell; rows and columns count from 1. None, NaN and infinity leave it empty."""
    return _filled(sheet.cell(row, column), value)


def text_cell(sheet: Any, value: object) -> "Cell":
    """The same cell, to be appended to a write-only worksheet."""
    from openpyxl.cell import WriteOnlyCell

    return _filled(WriteOnlyCell(sheet), value)


def csv_text(value: object) -> str:
    """A CSV field. Text that Excel would run gets an apostrophe before it; a number keeps its sign."""
    plain = _plain(value)
    if isinstance(plain, str):
        return f"'{plain}" if _LIKE_A_FORMULA.match(plain) else plain
    return "" if plain is None else str(plain).lower()


def _filled(cell: Any, value: object) -> "Cell":
    filled: Cell = cell
    filled.value = plain = _plain(value)
    if isinstance(plain, str):
        filled.data_type = "s"  # openpyxl takes =A1 for a formula, and #N/A for an error
        if _LIKE_A_FORMULA.match(plain):
            filled.quotePrefix = True  # so that it is still text after someone edits the cell
    return filled


def _plain(value: object) -> bool | int | float | str | None:
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else None
    text = _NOT_IN_XML.sub("\ufffd", str(value))
    units = text.encode("utf-16-le")
    if len(units) <= 2 * MAX_TEXT:
        return text
    return units[: 2 * (MAX_TEXT - 1)].decode("utf-16-le", "ignore") + "…"
