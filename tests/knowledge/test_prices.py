"""Price lists, and prices in catalogues. Every price here is made up."""

import math

import pytest

from configurator import Configurator
from tests.knowledge.samples import CRANE, EXAMPLES, built_in, part, refused, saved, workbook

ROPE = "6x36-1960-11"


@pytest.fixture
def priced(tmp_path):
    def load(content, **options):
        configurator = Configurator(prices=saved(tmp_path, "prices.csv", content), **options)
        assert configurator.library
        return configurator

    return load


@pytest.mark.parametrize(
    ("content", "currency"),
    [
        ("id,price [EUR]\nD300,1250", "EUR"),
        ("Part no;Net price\n d300 ;1.250,00 €".encode("cp1252"), "EUR"),
        ("id;price\nD300;1.250,- EUR", "EUR"),
        ('id,price\nD300,"$1,250.00"', "USD"),
        ("Model\tUnit price (£)\nD300\t1250", "GBP"),
        ("id,price,currency,unit\nD300,1250,CHF,pcs", "CHF"),
        (workbook(Prices=[["Offer 17"], ["Article", "Price in JPY"], ["D300", 1250]]), "JPY"),
    ],
    ids=range(7),
)
def test_a_price_however_it_is_written(priced, content, currency):
    configurator = priced(content)
    assert (part(configurator, "drum", "D300")["price"], configurator.library.currency) == (1250, currency)


@pytest.mark.parametrize(
    "table", ["price [EUR/m]\n{},4.5", "Price per m\n{},4.5", "Price/m\n{},4.5", "price\n{},4.5 €/m"]
)
def test_a_rope_is_priced_by_the_metre(priced, table):
    assert part(priced("id," + table.format(ROPE)), "rope", ROPE)["price"] == 4.5


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,price\nD300,5 €\nD310,$5", "row 3.*mixed currencies, USD here and EUR"),
        ("id,price [EUR]\nD300,$5", "row 2.*mixed currencies"),
        ("id,price,currency\nD300,5,EUR\nD310,5,USD", "row 3.*mixed currencies"),
        ("id,price [kEUR]\nD300,5", "'kEUR' is no known currency"),
        ("id,price\nD300,1.250", "ambiguous"),
        ("id,price\nD300,0", "no possible price"),
        ("id,price\nD300,-5", "no possible price"),
        ("id,price\nD300,#DIV/0!", "is no price"),
        ("id,price\nD300,5\nd300,6", "row 3.*duplicate"),
        (f"id,price,per\n{ROPE},450,100 m", "priced per m, not per '100 m'"),
        ("id,price [EUR/kg]\nD300,7", "priced per piece, not per 'kg'"),
        ("id,cost,price\nD300,1,2", "both mean price"),
        ("id,amount\nD300,5", "needs the columns id and price. Found 'id', 'amount'"),
    ],
)
def test_what_is_refused(priced, content, message):
    with refused(message):
        priced(content)


def test_a_catalogue_s_currency_counts_too(priced, tmp_path):
    motors = saved(tmp_path, "motors.csv", "id,power,speed,price,Currency\nOwn,37,1480,4000,USD")
    assert Configurator(motors).library.currency == "USD"
    with refused("mixed currencies, EUR here and USD in .*motors.csv"):
        priced("id,price\nD300,5 €", catalogs=motors)


def test_every_cost_is_shown_in_the_prices_currency(priced):
    configurator = priced("id,price [USD]\nABC-V-260,1000")
    result = configurator.solve(CRANE | {"require": ["cost <= 90000"]})
    assert [check.unit for check in result.designs[0].checks if check.rule == "require-1"] == ["USD"]
    assert configurator.library.book.about("coupling_cost").unit == "USD"
    assert built_in.library.book.about("coupling_cost").unit == "EUR"


def test_whatever_is_not_used_or_is_assumed_is_reported(priced):
    notices = " ".join(priced("id,price,discount\nD300,900,5\nD305,900,5\nD310,on request,").solve(CRANE).notices)
    for words in ("match no part: 'D305'", "have no price: 'D310'", "not read: 'discount'", "were read as EUR"):
        assert words in notices


def test_a_real_price_replaces_its_placeholder_and_the_rest_are_flagged(priced):
    spec = CRANE | {"use": built_in.solve(CRANE).designs[0].parts}
    before, after = built_in.check(spec).designs[0], priced("id,price [EUR]\nABC-V-260,1000").check(spec).designs[0]
    assert after.cost - before.cost == pytest.approx(2 * (1000 - 45 * 37))  # two couplings of 37 kg at 45 EUR/kg
    assert after.placeholder_prices == ["rope", "drum", "motor", "gearbox", "trolley_wheel"]


def test_priced_only(priced):
    configurator = priced("id,price [EUR]\nABC-V-280,9000", priced_only=True)
    result = configurator.solve(CRANE)
    assert result.designs[0].parts["coupling"] == "ABC-V-280"  # the 260 is lighter
    assert "keep their placeholder prices" in result.notices[0]
    with refused("'ABC-V-260' has no price, so priced-only leaves it out"):
        configurator.solve(CRANE | {"use": {"coupling": "ABC-V-260"}})
    with refused("none has a price"):
        Configurator(priced_only=True).solve(CRANE)


def test_the_example_prices_all_but_the_drums_and_says_that_it_is_made_up():
    configurator = Configurator(prices=EXAMPLES / "made-up-prices.csv")
    unpriced = {
        name for name, parts in configurator.library.parts.items() if any(map(math.isnan, parts.columns["price"]))
    }
    assert unpriced == {"drum"}
    result = configurator.pareto(EXAMPLES / "garbage-crane.toml")
    assert 4 <= len(result.designs) <= 8
    assert ["made up" in notice for notice in result.notices] == [True]
