import pytest

from configurator.reading.money import currency_of, split_currency


@pytest.mark.parametrize(
    ("value", "parts"),
    [
        ("€ 1.250,50", ("1.250,50", "EUR")),
        ("1 250 eur", ("1 250", "EUR")),
        ("1.250,- €", ("1.250,00", "EUR")),
        ("1.250,-", ("1.250,00", "")),
        ("$1,250.00", ("1,250.00", "USD")),
        ("-$5", ("-5", "USD")),
        ("C$5", ("5", "CAD")),
        ("$5 AUD", ("5", "AUD")),
        ("Rs. 1,25,000/-", ("1,25,000", "INR")),
        ("€5 USD", ("€5 USD", "")),
        ("5k€", ("5k€", "")),
        ("on request", ("on request", "")),
        (5.0, (5.0, "")),
    ],
)
def test_split_currency(value, parts):
    assert split_currency(value) == parts


def test_currency_of():
    assert [currency_of(text) for text in ("€", "eur/m", "US$", "kg", "kEUR", "")] == ["EUR", "EUR", "USD", "", "", ""]
