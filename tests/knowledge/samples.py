"""One crane, and short ways to read it from text and workbooks."""

import io
from pathlib import Path

import pytest
from openpyxl import Workbook
from typer.testing import CliRunner

from configurator import Configurator, InputError
from configurator.cli import app

EXAMPLES = Path(__file__).parents[2] / "examples"
CRANE = {"payload": 6, "hoist_speed": 30, "lift_height": 20, "duty_class": "M8"}
WITH_BRIDGE = CRANE | {"span": 20, "bridge_mass": 11}
LIGHTEST = 2558.6  # kg, of WITH_BRIDGE, by exhaustive search
CRANE_ROWS = "payload;6;t\nhoist speed;30;m/min\nlift height;20;m\nduty class;M8\n"

built_in = Configurator()


def sheet(content, name="spec.csv"):
    return built_in.reader.read_bytes(content.encode() if isinstance(content, str) else content, name, None)


def workbook(**sheets):
    book, file = Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        page = book.create_sheet(title)
        for row in rows:
            page.append(row)
    book.save(file)
    return file.getvalue()


def saved(folder, name, content):
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return path


def refused(pattern):
    return pytest.raises(InputError, match=pattern)


def run(*words):
    return CliRunner().invoke(app, [str(word) for word in words])


def part(configurator, family, part_id):
    parts = configurator.library.parts[family]
    return {column: parts.value(parts.ids.index(part_id), column) for column in parts.columns}
