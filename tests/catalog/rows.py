"""The built-in catalogues, read with the csv module alone so that a fault in our own reader cannot hide one here."""

import csv
from pathlib import Path
from types import SimpleNamespace

FOLDER = Path(__file__).parents[2] / "catalog"


def read(family):
    with (FOLDER / f"{family}.csv").open(encoding="utf-8", newline="") as file:
        return [
            SimpleNamespace(**{header.partition(" [")[0]: _value(cell) for header, cell in row.items()})
            for row in csv.DictReader(file)
        ]


def by_id(rows):
    return {row.id: row for row in rows}


def _value(cell):
    try:
        return float(cell)
    except ValueError:
        return cell
