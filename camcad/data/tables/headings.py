"""The units that a table's headings and titles name, wherever the words stand."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from camcad.data.tables.cells import unit_of
from camcad.model.units import MILLIMETRES, USUAL

DOTTED_KEY = re.compile(r"[a-z_]{3,}(\[\d+\])?\.(?!(csv|txt|xlsx|dxf)$)\w\S*", re.IGNORECASE)
_LONGEST = 300
_KEY_AND_UNIT = re.compile(r"(.*?)(?: ?[\[(]([^\[\]()]+)[\])]| (?:in )?(\S+))", re.IGNORECASE)
_BRACKETS = re.compile(r"[\[({]([^\[\](){}]+)[\])}]")
_WORD = re.compile(r"[°º\"″”]|(?<=[a-z]{2})(?:In|Mm|MM)\b|[^\W\d_]+?(?=In\b|M[mM]\b|[\W\d_]|$)")
_EVERYDAY = {"in", "m", "um", "rad", "foot", "feet", "meter", "metre", "micrometer", "micrometre"}
"""Spellings that are also ordinary words, initials or instruments."""
_LEAD = re.compile(r"(?:[\[({/,:=]|(?<![^\W_])(?:in|units?)[ _]) ?$", re.IGNORECASE)
_AFTER_NUMBER = re.compile(r"(?<![^\W_])\d*(\.)?\d+[ -]?$")
_MULTIPLE = re.compile(
    r"(?<![\d.,])(?:0?[.,]0*1|1 ?/ ?10+(?:th)?|1?e-\d+|10\^?[-−⁻]\S+)[ _]?"
    r"(?:[mcuµ]?m\b|milli|in\b|ins\b|inch|deg|[°\"″”])"
    r"|(?<=\D)[x×*/] ?(?:0?[.,]0*1|10+|1e[-+]?\d+)(?![\d./])"
    r"|(?<![^\W_])(?:(?:thousand|hundred|ten)ths?|thous|milli|micro|(?:micro|[uµμ])in(?:ch|ches)?"
    r"|zoll|pouces?|pollici|pulgadas?|percent)(?![^\W_])",
    re.IGNORECASE,
)
"""Fractions of a unit, and units that are recognised but not converted."""
_LABEL = re.compile(r"(?:(?:inlet|intake|exhaust|cam|valve|measured|nominal|actual) ?)+", re.I)
_COORDINATE = re.compile(r"(?:[xyzr]|radius)[ _]", re.IGNORECASE)
_DECLARES = re.compile(
    r"\b(?:units?|all|lifts?|values?|readings?|measured|measurements|dimensions|sizes|lengths"
    r"|coordinates|points|profile|outline|data|table|[xy])\b",
    re.IGNORECASE,
)


class Heading(NamedTuple):
    """`unit` is a usual spelling, or else the words that stand where a unit would.

    `hints` are units that are mentioned, but may not be the numbers' own.
    """

    name: str
    unit: str = ""
    hints: frozenset[str] = frozenset()


class _Mention(NamedTuple):
    """`start` and `end` take in the words that lead up to the unit."""

    unit: str
    sure: bool
    led: bool
    start: int
    end: int


def read_heading(text: str) -> Heading:
    """The name loses a unit that is understood, unless nothing would be left of it."""
    text = " ".join(text.split())
    if len(text) > _LONGEST:
        return Heading(text)
    if len(text) > 1 and unit_of(text) and text != "IN":
        return Heading(text, unit_of(text))
    if DOTTED_KEY.match(text):  # parameters.r_mm is a name.
        found = _KEY_AND_UNIT.fullmatch(text)
        if found and (unit := unit_of(found[2] or found[3])):
            return Heading(found[1], unit)
        return Heading(text)
    brackets = list(_BRACKETS.finditer(text))
    if multiple := _MULTIPLE.search(text):
        around = (b[1] for b in brackets if b.start() < multiple.start() < b.end())
        return Heading(text, next(around, text))
    exact = [_Mention(unit_of(b[1]), True, True, *b.span()) for b in brackets if unit_of(b[1])]
    exact = [m for m in exact if text[m.start + 1 : m.end - 1] != "IN"]
    mentions = exact + [
        mention
        for mention in _mentions(text, in_title=False)
        if not any(other.start <= mention.start < other.end for other in exact)
        and (not exact or mention.unit in MILLIMETRES)
    ]
    sure = [mention for mention in mentions if mention.sure]
    if len({mention.unit for mention in sure}) > 1:
        return Heading(text, " or ".join(dict.fromkeys(mention.unit for mention in sure)))
    if sure:
        name = f"{text[: sure[-1].start].rstrip(' _/,:')} {text[sure[-1].end :]}"
        name = re.sub(r"[\[({] *[\])}]", "", name)
        return Heading(" ".join(name.split()).strip(" _.") or text, sure[-1].unit)
    unplaced = [b[1].strip() for b in brackets] + re.findall(r" in (\w.*)", text)
    unit = next((w for w in unplaced if not _LABEL.fullmatch(w) and not unit_of(w)), "")
    return Heading(text, unit, frozenset(mention.unit for mention in mentions))


def read_titles(lines: Iterable[str]) -> Heading:
    """The unit of length that the titles declare for the whole table, and those they mention."""
    declared: dict[str, None] = {}
    hints: set[str] = set()
    texts = [" ".join(line[:_LONGEST].split()) for line in lines]
    for text in texts:
        mentions = list(_mentions(text, in_title=True))
        multiple = _MULTIPLE.search(text)
        hints.update([multiple[0]] if multiple else [mention.unit for mention in mentions])
        if unit_of(text) in MILLIMETRES:
            declared[unit_of(text)] = None
        elif _DECLARES.search(text) and multiple:
            declared[multiple[0]] = None
        elif _DECLARES.search(text) and "convert" not in text.lower():
            declared |= {m.unit: None for m in mentions if m.led and m.unit in MILLIMETRES}
    return Heading("\n".join(texts), " or ".join(declared), frozenset(hints))


def _mentions(text: str, in_title: bool) -> Iterator[_Mention]:
    for found in _WORD.finditer(text):
        word, before, after = found[0].lower(), text[: found.start()], text[found.end() :]
        if word not in USUAL:
            continue
        lead, number = _LEAD.search(before), _AFTER_NUMBER.search(before)
        goes_on = re.match(r"\.?[ _-]?[^\W_]", after) is not None
        sure = not number
        if word in '"”' and not number:  # It may only close a quotation.
            if text.count('"') + text.count("“") + text.count("”") > 1:
                continue
        elif word in _EVERYDAY and number:
            if goes_on and not number[1]:  # "measured 2019 in Leeds"
                continue
        elif word in _EVERYDAY:
            if in_title and (goes_on or not lead):
                continue
            if goes_on and before and not lead and not after.startswith("."):
                continue
            is_suffix = word in ("um", "rad") or _COORDINATE.fullmatch(before)
            is_preposition = word == "in" and _BRACKETS.match(after.lstrip())
            sure = bool(lead or is_suffix) and not goes_on and not is_preposition
            # Capitals may well stand for the inlet, or for a model.
            if found[0] in ("IN", "M") and not re.match(r"units?\b|[xyzr]\b", text, re.IGNORECASE):
                sure = False
        start = lead.start() if lead and lead[0][0].isalpha() else found.start()
        yield _Mention(USUAL[word], sure, sure and bool(lead), start, found.end())
