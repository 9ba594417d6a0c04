"""Prices, in a catalogue's column or in a list of their own, and the one currency that they share."""

import re
from pathlib import Path

from configurator.errors import InputError, at
from configurator.knowledge.inputs import read_text
from configurator.knowledge.parts import Parts, id_key
from configurator.knowledge.rulebook import COMMON_COLUMNS
from configurator.knowledge.vocabulary import Labels
from configurator.reading.money import currency_of, split_currency
from configurator.reading.names import normalise
from configurator.reading.notices import notify, quoted
from configurator.reading.numbers import read_number
from configurator.reading.records import Records, Row, read_records

_EACH = ("", "pc", "pcs", "piece", "each", "ea", "unit", "assembly", "stk", "stück")
_LABELS = Labels(
    ["id", "price", "currency"], [(label, key) for key in ("id", "price") for label in COMMON_COLUMNS[key].aliases]
)


class Purse:
    """Reads prices, and refuses a second currency."""

    def __init__(self) -> None:
        self.currency = ""
        self._first_seen = ""

    def read(self, cell: object, unit: str, table: Records, priced_per: str, notices: list[str]) -> float:
        written, per = _split_per(cell) if isinstance(cell, str) else (cell, "")
        amount, currency = split_currency(written)
        money, header_per = _split_per(unit)
        if money and not currency_of(money):
            raise InputError(f"{quoted(money)} is no known currency; write a code such as EUR or USD")
        for basis in (per, header_per):
            if normalise(basis) not in ((priced_per, "") if priced_per else _EACH):
                raise InputError(
                    f"this part is priced per {priced_per or 'piece'}, not per {quoted(basis)}; convert it"
                )
        self.note(currency_of(money), table.place)
        self.note(currency, table.place)
        price = read_number(amount, "", convention=table.convention, notices=notices)
        if not 0 < price < 1e12:
            raise InputError(f"{quoted(str(cell))} is no possible price; correct it, or leave the cell empty")
        return price

    def note(self, currency: str, place: str) -> None:
        if currency and not self.currency:
            self.currency, self._first_seen = currency, place
        elif currency and currency != self.currency:
            raise InputError(
                f"mixed currencies, {currency} here and {self.currency} in {self._first_seen}; "
                "convert all prices to one currency"
            )


def _split_per(text: str) -> tuple[str, str]:
    found = re.fullmatch(r"(.*?)(?:/(?!-)|\bper )(.*)", text)
    return (found[1].strip(), found[2].strip()) if found else (text, "")


def apply_price_list(
    data: bytes, path: Path, encoding: str | None, families: dict[str, Parts], purse: Purse, notices: list[str]
) -> None:
    tables = read_records(data, str(path), _LABELS, encoding=encoding, notices=notices)
    usable = [table for table in tables if {"id", "price"} <= {column.name for column in table.columns}]
    if not usable:
        found = ", ".join(quoted(column.label) for column in tables[0].columns[:30])
        raise InputError(f"{path}: a price list needs the columns id and price. Found {found}; rename or add columns")
    for table in tables:
        if table not in usable:
            notify(notices, f"{table.place} has no columns id and price, and was not read.")
    listed: dict[str, str] = {}
    strangers, unpriced = [], []
    for table in usable:
        positions = _positions(table)
        for row in table.rows:
            with at(row.place):
                part = _id_in(row, positions["id"], listed)
                owners = [parts for parts in families.values() if id_key(part) in parts.row_of]
                if len(owners) > 1:
                    raise InputError(f"{quoted(part)} names parts of two families; give the price in their catalogues")
                if row.cells[positions["price"]] is None:
                    unpriced.append(part)
                    continue
                with at("column 'price'"):
                    price = _price_in(row, table, positions, owners, purse, notices)
            if owners:
                owners[0].columns["price"][owners[0].row_of[id_key(part)]] = price
            else:
                strangers.append(part)
    if not listed:
        raise InputError(f"{path}: the price list has a header and no rows; add the prices below it")
    for parts, what in ((strangers, "match no part"), (unpriced, "have no price")):
        if parts:
            more = f" and {len(parts) - 20} more" if len(parts) > 20 else ""
            notify(notices, f"{path}: these ids {what}: {', '.join(map(quoted, parts[:20]))}{more}.")


def _positions(table: Records) -> dict[str, int]:
    positions = {}
    for name in ("id", "price", "currency"):
        found = [index for index, column in enumerate(table.columns) if column.name == name]
        exact = [index for index in found if name == "id" and normalise(table.columns[index].label) == name]
        if len(exact or found) > 1:
            labels = " and ".join(quoted(table.columns[index].label) for index in found)
            raise InputError(f"{table.place}: the columns {labels} both mean {name}; remove or rename one")
        if found:
            positions[name] = (exact or found)[0]
    return positions


def _id_in(row: Row, position: int, listed: dict[str, str]) -> str:
    if row.fault or row.cells[position] is None:
        raise InputError(row.fault or "column 'id' is empty; fill it in, or remove the row")
    part = read_text(row.cells[position])
    if id_key(part) in listed:
        raise InputError(f"the id {quoted(part)} is a duplicate of the one in {listed[id_key(part)]}; keep one price")
    listed[id_key(part)] = row.place
    return part


def _price_in(
    row: Row, table: Records, positions: dict[str, int], owners: list[Parts], purse: Purse, notices: list[str]
) -> float:
    if "currency" in positions and (written := row.cells[positions["currency"]]) is not None:
        if not currency_of(str(written)):
            raise InputError(f"{quoted(str(written))} is no known currency; write a code such as EUR or USD")
        purse.note(currency_of(str(written)), table.place)
    cell, unit = row.cells[positions["price"]], table.columns[positions["price"]].unit
    # The basis of a price that belongs to no part does not matter.
    priced_per = owners[0].family.priced_per if owners else normalise(_split_per(f"{cell}")[1] or _split_per(unit)[1])
    return purse.read(cell, unit, table, priced_per, notices)
