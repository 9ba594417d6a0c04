"""Currency signs and codes, beside a price or in a header."""

import re

from configurator.reading.names import clean

_CODES = (
    "AED AUD BGN BRL CAD CHF CLP CNY CZK DKK EGP EUR GBP HKD HUF IDR ILS INR JPY KRW MXN MYR NOK NZD PHP PLN QAR RON "
    "RUB SAR SEK SGD THB TRY TWD UAH USD VND ZAR"
)
_SIGNS = {
    "EUR": "€ euro euros",
    "USD": "$ us$ $us dollar dollars",
    "GBP": "£",
    "JPY": "¥ ￥ 円 yen jp¥",
    "CNY": "rmb cn¥ 元",
    "INR": "₹ rs rs.",
    "AUD": "a$ au$",
    "CAD": "c$ ca$",
    "NZD": "nz$",
    "SGD": "s$",
    "HKD": "hk$",
    "BRL": "r$",
    "MXN": "mx$",
    "CHF": "sfr sfr.",
    "KRW": "₩",
    "TRY": "₺ tl",
    "RUB": "₽",
    "PLN": "zł",
    "CZK": "kč",
}
_CURRENCIES = {code.casefold(): code for code in _CODES.split()} | {
    sign: code for code, signs in _SIGNS.items() for sign in signs.split()
}
_PRICE = re.compile(
    r"(?P<sign>[-−]?)(?P<before>[^\d+\-−]*)(?P<amount>[+\-−]?\d(?:[\d.,'’ ]*\d)?)"
    r"(?P<whole>[.,][-–—]{1,2}|/-)?(?P<after>\D*)"
)


def _currency(text: str) -> str:
    key = text.casefold().replace(" ", "")
    qualified = key.strip("$¥")  # "CAD $" and "¥ CNY"
    return _CURRENCIES.get(key) or (qualified.upper() if qualified.upper() in _CODES.split() else "")


def currency_of(text: str) -> str:
    """The ISO code of the currency in a unit such as '€' or 'EUR/m'; empty if there is none."""
    return _currency(re.split(r"/| per ", clean(text).strip("[]()"), maxsplit=1)[0])


def split_currency(value: object) -> tuple[object, str]:
    """A price without its currency, and the currency's ISO code. What is no such price comes back as it is."""
    if not isinstance(value, str) or len(value) > 100 or not (found := _PRICE.fullmatch(clean(value))):
        return value, ""
    before, after = found["before"].strip(), found["after"].strip()
    marks = [mark for mark in (before, after) if mark]
    codes = {_currency(mark) for mark in marks}
    if len(codes) == 2 and before in ("$", "¥") and after.upper() in _CODES.split():
        codes = {_currency(after)}
    if "" in codes or len(codes) > 1:
        return value, ""
    amount = found["sign"] + found["amount"]
    if found["whole"] and found["whole"] != "/-":
        amount += found["whole"][0] + "00"  # "1.250,-" has no cents, and shows its decimal mark
    return amount, "".join(codes)
