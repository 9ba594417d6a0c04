"""A fixed table of units and their spellings.

Letter case is ignored, because no two units in the table differ by it: to an engineer nm is Nm, MT the tonne and Mm
the millimetre. The one exception is MN, as mN is written for the metre-newton too.
"""

import math
import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from configurator.errors import InputError
from configurator.reading.notices import notify, quoted

GRAVITY = 9.81  # m/s², as in the makers' calculations
_KGF = 9.80665
_POUND = 0.45359237
_FOOT = 0.3048
_INCH = 0.0254

# For each kind, the size of each unit and its spellings. Messages offer the first spelling.
_SPELLINGS: dict[str, dict[float, str]] = {
    "mass": {
        1000: "t, MT, te, to, tonne, tonnes, metric ton, metric tons, metric tonne, metric tonnes, tonnen, ton, tons",
        1: "kg, kgs, kilo, kilos, kilogram, kilograms, kilogramme, kilogrammes",
        _POUND: "lb, lbs, pound, pounds",
        2000 * _POUND: "short ton, short tons, US ton, US tons, sh tn",
        2240 * _POUND: "long ton, long tons",
    },
    "force": {
        1: "N, newton, newtons",
        1000: "kN, kilonewton, kilonewtons",
        10: "daN",
        _KGF: "kgf, kp",
        1000 * _KGF: "tf, tonnef",
        _POUND * _KGF: "lbf",
    },
    "length": {
        1: "m, Mtr, Mtrs, metre, metres, meter, meters",
        0.001: "mm, millimetre, millimetres, millimeter, millimeters",
        0.01: "cm",
        _FOOT: "ft, foot, feet, ', ′, ’",
        _INCH: 'in, inch, inches, ", ″, ”',
    },
    "speed": {
        1: "m/min, mpm, m/mn, m min-1",
        60: "m/s, mps, m s-1",
        0.06: "mm/s",
        _FOOT: "fpm, ft/min",
        60 * _FOOT: "ft/s, fps",
    },
    "power": {
        1000: "kW, kilowatt, kilowatts",
        1: "W, watt, watts",
        550 * _FOOT * _POUND * _KGF: "hp, bhp, horsepower",
        75 * _KGF: "PS, CV",
    },
    "torque": {
        1: "Nm, newton metre, newton metres, newton meter, newton meters",
        1000: "kNm",
        10: "daNm",
        0.001: "Nmm",
        _KGF: "kgf m, kg m, kp m",
        _POUND * _KGF * _FOOT: "lbf ft, lb ft, ft lbf, ft lb, ft lbs",
        _POUND * _KGF * _INCH: "lbf in, lb in, in lbf, in lb, in lbs",
    },
    "rotational speed": {1: "r/min, rpm, 1/min, /min, min-1, rev/min, U/min, tr/min"},
    "stress": {
        1: "N/mm2, MPa",
        1000: "GPa, kN/mm2",
        _KGF: "kgf/mm2, kg/mm2",
        _POUND * _KGF / 25.4**2: "psi",
        1000 * _POUND * _KGF / 25.4**2: "ksi",
    },
    "frequency": {1: "Hz, hertz"},
    "time": {3600: "h, hr, hrs, hour, hours", 60: "min, mins, minute, minutes", 1: "s, sec, second, seconds"},
    "volume": {1e6: "L, ltr, ltrs, litre, litres, liter, liters, dm3", 1: "mm3", 1000: "cm3, ml", 1e9: "m3"},
    "mass per length": {1: "kg/m", 0.01: "kg/100m", _POUND / _FOOT: "lb/ft, lbs/ft"},
    "angle": {1: "deg, °, º, degree, degrees", 180 / math.pi: "rad"},
    "share": {0.01: "%, percent, per cent, pct"},
    "count": {1: "pcs, pc, nos, pieces"},
    "price": {1: "EUR, €, euro, euros"},
    "price per mass": {1: "EUR/kg", 0.001: "EUR/t"},
}
_NO_UNIT = frozenset({"", "-", "--", "–", "—", "−"})
_BRACKETED = re.compile(r"\[(.*)\]|\((.*)\)")
_PER = re.compile(r"\s*/\s*|\s+per\s+")
_FILLERS = re.compile(r"[\s.·⋅*×^\-−–]")


class Unit(NamedTuple):
    kind: str
    size: float


def _key(text: str) -> str:
    return _FILLERS.sub("", unicodedata.normalize("NFKC", text).casefold())


_UNITS = {
    _key(spelling): Unit(kind, size)
    for kind, sizes in _SPELLINGS.items()
    for size, spellings in sizes.items()
    for spelling in spellings.split(", ")
}
# Each side of a slash may be spelt out: "Mtrs per minute" is m/min.
_SYMBOLS = {
    _key(spelling): _key(spellings.partition(",")[0])
    for sizes in _SPELLINGS.values()
    for spellings in sizes.values()
    for spelling in spellings.split(", ")
}


def bare_unit(text: str) -> str:
    """A unit without the brackets round it; empty for the dash that stands for no unit."""
    text = text.strip()
    if found := _BRACKETED.fullmatch(text):
        text = (found[1] or found[2] or "").strip()
    return "" if text in _NO_UNIT else text


@lru_cache(maxsize=1024)
def _find(text: str) -> Unit | None:
    text = bare_unit(text)
    if text == "MN":
        return Unit("force", 1e6)
    if not text or len(text) > 40 or (text[0] in ".,-−–*×^·⋅"):
        return None
    sides = [_key(side) for side in _PER.split(text.casefold())]
    return _UNITS.get(_key(text)) or _UNITS.get("/".join(_SYMBOLS.get(side, side) for side in sides))


def is_unit(text: str) -> bool:
    """Whether the text is a spelling in the table."""
    return _find(text) is not None


def same_unit(first: str, second: str) -> bool:
    """Whether two spellings mean one unit."""
    unit = _find(first)
    return bare_unit(first) == bare_unit(second) or (unit is not None and unit == _find(second))


def fits(written: str, declared: str) -> bool:
    """Whether a value in the written unit can be converted to the declared one."""
    try:
        return _factor(written, declared) > 0
    except InputError:
        return False


def convert(number: float, written: str, declared: str, notices: list[str]) -> float:
    """A number in the written unit, in the declared one. With no written unit it is in the declared one already."""
    if not written:
        return number
    factor = _factor(written, declared)
    if written != declared and _key(bare_unit(written)) in ("ton", "tons"):
        notify(notices, "'ton' was read as the tonne of 1000 kg; write 'short ton' if 2000 lb is meant.")
    # Rounding off the last bit keeps 1.1 t at 1100 kg, so that a value on a limit stays on it.
    return number if factor == 1 else float(f"{number * factor:.15g}")


@lru_cache(maxsize=1024)
def _factor(written: str, declared: str) -> float:
    if not bare_unit(written) or same_unit(written, declared):
        return 1
    source, target = _find(written), _find(declared)
    if not bare_unit(declared):
        if source and source.kind in ("share", "count"):
            return source.size
        raise InputError(f"a plain number is needed here, without the unit {quoted(written)}")
    if target is None:
        raise InputError(f"the unit {quoted(written)} cannot be converted; give the value in {declared}")
    if source and source.kind == target.kind:
        return source.size / target.size
    if source and (source.kind, target.kind) == ("force", "mass"):
        named_after_mass = source.size in (_KGF, 1000 * _KGF, _POUND * _KGF)  # 1 kgf is what 1 kg weighs
        return source.size / (_KGF if named_after_mass else GRAVITY) / target.size
    choices = ", ".join(spellings.partition(",")[0] for spellings in _SPELLINGS[target.kind].values())
    if source is None:
        raise InputError(f"unknown unit {quoted(written)}; use one of: {choices}")
    raise InputError(f"{quoted(written)} is a unit of {source.kind}, not of {target.kind}; use one of: {choices}")
