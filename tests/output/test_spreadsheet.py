import io
import math
import zipfile

import numpy as np
import pytest
from openpyxl import Workbook, load_workbook

from configurator.output.spreadsheet import csv_text, put, text_cell

LIKE_FORMULAS = ["=1+1", "+49 30 1234", "-A1", "@SUM(A1)", " =1+1", "\t=1+1", "＝1+1"]


@pytest.fixture(params=["ordinary", "write-only"])
def saved(request):
    def save(value):
        book = Workbook(write_only=request.param == "write-only")
        sheet = book.create_sheet("cells")
        if book.write_only:
            sheet.append([text_cell(sheet, value)])
        else:
            put(sheet, 1, 1, value)
        file = io.BytesIO()
        book.save(file)
        with zipfile.ZipFile(file) as archive:
            assert not any(b"<f>" in archive.read(name) for name in archive.namelist())
        return load_workbook(file)["cells"]["A1"]

    return save


@pytest.mark.parametrize("number", [3, -2.5, 1e-9, np.float64(0.25), np.int64(7)])
def test_a_number_is_a_number(saved, number):
    cell = saved(number)
    assert (cell.value, cell.data_type) == (number, "n")


@pytest.mark.parametrize("nothing", [None, math.nan, math.inf])
def test_no_value_leaves_the_cell_empty(saved, nothing):
    assert saved(nothing).value is None


def test_a_truth_is_a_truth(saved):
    assert saved(True).value is True


@pytest.mark.parametrize("text", [*LIKE_FORMULAS, "#N/A", "22218", "Kran Süd 起重机"])
def test_text_stays_text(saved, text):
    cell = saved(text)
    assert (cell.value, cell.data_type) == (text, "s")
    assert cell.quotePrefix == (text in LIKE_FORMULAS)


def test_characters_that_a_workbook_cannot_hold_are_marked(saved):
    assert saved("a\x00b\x1bc\ud800d\uffffe\nf").value == "a�b�c�d�e\nf"


@pytest.mark.parametrize(("letter", "kept"), [("x", 32_766), ("🏗", 16_383)])
def test_text_too_long_for_a_cell_is_cut_and_says_so(saved, letter, kept):
    assert saved(letter * 40_000).value == letter * kept + "…"


@pytest.mark.parametrize("text", LIKE_FORMULAS)
def test_csv_text_that_excel_would_run_is_guarded(text):
    assert csv_text(text) == f"'{text}"


@pytest.mark.parametrize(
    ("value", "field"), [("SHC060-46.902", "SHC060-46.902"), (-2.5, "-2.5"), (4, "4"), (None, ""), (True, "true")]
)
def test_other_csv_fields_are_left_alone(value, field):
    assert csv_text(value) == field
