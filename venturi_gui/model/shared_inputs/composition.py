"""A gas's composition as it is typed, or pasted from an analysis."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from venturi_gui.model.errors import ParseError, quoted
from venturi_gui.model.framework.entries import refuse
from venturi_gui.model.framework.fields import State, Text
from venturi_gui.model.physics.gas_components import COMPONENTS, Composition
from venturi_gui.model.units.numbers import format_short

COMPOSITION = Text(
    "composition",
    "Composition",
    optional=True,
    help="In mole %, as in methane 93; ethane 4; nitrogen 3. Formulas such as CH4 and CO2 work too, and so do two "
    "columns pasted from a spreadsheet. Shares marked wt % or ppm are converted.",
)

_SPELLINGS = {
    "methane": "ch4 c1",
    "ethane": "c2h6 c2",
    "propane": "c3h8 c3",
    "n_butane": "butane normalbutane nc4h10 c4h10 nc4 c4",
    "isobutane": "ibutane ic4h10 ic4 methylpropane",
    "n_pentane": "pentane normalpentane nc5h12 c5h12 nc5 c5",
    "isopentane": "ipentane ic5h12 ic5 methylbutane",
    "hexane": "nhexane hexanes hexanes+ hexane+ hexanesplus nc6h14 c6h14 nc6 c6 c6+",
    "heptane": "nheptane c7h16 nc7 c7",
    "octane": "noctane c8h18 nc8 c8",
    "nonane": "nnonane c9h20 nc9 c9",
    "decane": "ndecane c10h22 nc10 c10",
    "hydrogen": "h2",
    "water": "h2o watervapour watervapor",
    "hydrogen_sulfide": "hydrogensulphide h2s",
    "carbon_monoxide": "co",
    "helium": "he",
    "argon": "ar",
    "nitrogen": "n2",
    "oxygen": "o2",
    "carbon_dioxide": "co2",
}
_NAMED = {word: name for name in COMPONENTS for word in (name.replace("_", ""), *_SPELLINGS[name].split())}
_UNIT = (
    r"ppm\s*(?:by\s+)?(?:wt|weight|mass|vol(?:ume)?|mole?|[wv])?(?![a-z])"
    r"|(?:wt|weight|mass|vol(?:ume)?|mole?)\.?[\s-]*(?:%|percent|fraction)"
    r"|%(?:\s*(?:by\s+)?(?:w/w|v/v|m/m|wt|weight|mass|vol(?:ume)?|mole?)(?![a-z]))?"
)
_BY_MASS = re.compile(r"wt|weight|mass|w/w|m/m|ppm\s*w")
_BY_MOLES = re.compile(r"mol|vol|v/v|ppm\s*v")
# A number stands by itself, unlike the digits of a formula.
_NUMBER = r"(?<![\w.])(-?(?:\d+(?:[.,]\d+)?|\.\d+)(?:e[-+]?\d+)?)(?:(?![\w])|(?=ppm|wt|mol|vol))"
# These two are slow to compile, so that is left until they are first used.
_AMOUNT = rf"{_NUMBER}[ \t]*(?:mole?(?![a-z\s]*[%a-z]))?(\(\s*(?:{_UNIT})\s*\)|{_UNIT})?"
_HEADING = rf"\W*?(?:(?:component|constituent|compound|gas|name)s?\W+?)?({_UNIT})[)\]]?"
_BRACKETED = re.compile(r"[(\[](.*?)[)\]]")
_BETWEEN = " \t\r\n;,:=|"
_SUM_WITHIN = 0.01
_LONGEST = 2000
_HOW = "give each gas with its mole %, as in methane 93; ethane 4; nitrogen 3."


def _component(text: str) -> str:
    if name := _NAMED.get(re.sub(r"[\s_-]", "", text)):
        return name
    if re.sub(r"[\s_-]", "", text) in ("neopentane", "neoc5"):
        raise ParseError("GERG-2008 has no neopentane. Add its share to that of isopentane.")
    known = ", ".join(re.sub("^n ", "n-", name.replace("_", " ")) for name in COMPONENTS)
    raise ParseError(f"{quoted(text)} is not a gas that is known here. Use: {known}.")


class _Share(NamedTuple):
    typed_name: str
    component: str
    amount: float
    unit: str
    """As it was typed, if it was."""


def _share(label: str, amount: str, unit: str) -> _Share:
    """Brackets after a name hold its unit, or the same gas by another name. Nothing in them is passed over."""
    name = _BRACKETED.sub(" ", label).strip(_BETWEEN)
    if trailing := re.search(rf"[\s,]+({_UNIT})$", name):
        name, unit = name[: trailing.start()], f"{unit} {trailing[1]}"
    component = _component(name)
    for words in (each.strip() for each in _BRACKETED.findall(label)):
        if re.fullmatch(_UNIT, words):
            unit = f"{unit} {words}"
        elif not _is_another_name(words, component):
            raise ParseError(f"{quoted(words)}, after {quoted(name)}, is neither its formula nor a unit such as mol %.")
    return _Share(name, component, float(amount.replace(",", ".")), unit)


def _is_another_name(text: str, component: str) -> bool:
    """Isomers share a formula."""
    named = _NAMED.get(re.sub(r"[\s_-]", "", text))
    return named is not None and COMPONENTS[named].grams_per_mole == COMPONENTS[component].grams_per_mole


def _shares(text: str) -> list[_Share]:
    parts = re.split(_AMOUNT, text)
    labels = [label for part in parts[::3] if (label := part.strip(_BETWEEN))]
    if len(parts) == 1 and len(labels) == 1:
        return [_share(labels[0], "100", "")]
    if len(labels) != len(parts[1::3]):
        raise ParseError(_HOW)
    return [_share(label, n, unit or "") for label, n, unit in zip(labels, parts[1::3], parts[2::3], strict=True)]


def _parts_of_one(shares: list[_Share]) -> list[float]:
    """Percentages, or fractions if they add up as those do, with any parts per million beside them."""
    plain = sum(share.amount for share in shares if "ppm" not in share.unit)
    whole = 1.0 if plain < 1.5 and not any("%" in share.unit for share in shares) else 100.0
    parts = [share.amount / (1e6 if "ppm" in share.unit else whole) for share in shares]
    if abs(sum(parts) - 1) > _SUM_WITHIN + 1e-12:
        total = sum(parts) * whole if plain else 100 * sum(parts)
        shown = format_short(total, 5) if total < 1e9 else "far over 100"
        raise ParseError(f"adds up to {shown} %. It must be within 1 of 100, so look for a gas that is missing.")
    return parts


def _is_by_mass(shares: list[_Share], heading: str) -> bool:
    """A share with no unit goes with the others, unless those are only traces."""
    of_all = " ".join([heading, *(share.unit for share in shares)])
    of_the_main_gases = " ".join([heading, *(share.unit for share in shares if "ppm" not in share.unit)])
    if not _BY_MASS.search(of_all):
        return False
    if _BY_MOLES.search(of_all) or not _BY_MASS.search(of_the_main_gases):
        raise ParseError("some gases are given by mass and others are not. Give them all in one way.")
    return True


@lru_cache(maxsize=256)
def read_composition(text: str) -> Composition:
    """As mole fractions that add up to exactly one. Raises ParseError."""
    if len(text) > _LONGEST:
        raise ParseError(_HOW)
    text = unicodedata.normalize("NFKC", text).lower()
    heading = re.match(_HEADING, text)
    shares = _shares(text[heading.end() :] if heading else text)
    components = [share.component for share in shares]
    if not shares:
        raise ParseError(_HOW)
    if twice := [share.typed_name for share in shares if components.count(share.component) > 1]:
        raise ParseError(f"{quoted(twice[-1])} is given twice.")
    if min(share.amount for share in shares) < 0:
        raise ParseError("no gas can have less than 0 %.")
    if heading and "ppm" in heading[1]:
        shares = [share._replace(unit=share.unit or "ppm") for share in shares]
    moles = _parts_of_one(shares)
    if _is_by_mass(shares, heading[1] if heading else ""):
        moles = [part / COMPONENTS[name].grams_per_mole for name, part in zip(components, moles, strict=True)]
    return tuple((name, each / sum(moles)) for name, each in zip(components, moles, strict=True) if each)


def composition_of(values: State) -> Composition:
    """Raises InputError."""
    try:
        return read_composition(values[COMPOSITION.name])
    except ParseError as error:
        raise refuse(COMPOSITION, str(error)) from None
