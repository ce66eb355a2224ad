"""Words of quantity: those that open a sentence, and those that no subject may hide."""

import re

from eulermotion.io.read.names import quoted
from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.words import (
    ARTICLES,
    PREPOSITIONS,
    RELATIVES,
    Unreadable,
    Words,
    text_of,
)

# Two such shares of one set must overlap, which "some" does not say.
MOST = ("most", "the majority", "a majority", "more than half")
# These say more than "some", but nothing more that bears on all, some or none.
MANY = ("many", "a great many", "a good many", "several", "numerous", "countless", "much", "one")
MANY_OF = ("lots", "a lot", "plenty", "a number", "a couple", "a handful", "dozens", "hundreds")
VAGUE = (*MOST, *MANY, *MANY_OF)
QUANTIFIERS = {
    "equal": ("all and only",),
    "only": ("only", "none but", "none except", "no one but", "nobody but", "nothing but"),
    "all": ("the only", "each and every", "all", "every", "each", "any", "100%"),
    "no": ("not one", "not a single", "not any", "none", "no"),
    "some": (
        *("at least one", "at least some", "atleast some", "at least a few", "some", "a few"),
        *("one or more", "certain", "a certain", "various", *VAGUE),
    ),
}
SINGULAR = {"every", "each", "each and every", "any", "not one", "not a single", "at least one"}
SINGULAR |= {"one", "a certain"}

_NUMBER = re.compile(
    r"[\d.,/½¼¾]+%?|(one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|zero|\w+teen"
    r"|(twen|thir|for|fif|six|seven|eigh|nine)ty(-\w+)?|(dozen|hundred|thousand|[mbtz]r?illion)s?"
    r"|(\w+-)?(half|thirds?|quarters?|fifths?|tenths?)|percent|cent)"
)
_ADJECTIVES = """more less fewer fewest least much enough sufficient numerous countless innumerable
multiple myriad various certain sundry diverse assorted different other further additional such
particular specific select selected occasional odd typical average ordinary normal usual rare
abundant ample plentiful manifold untold endless limited scant isolated random"""
_NOUNS = """majority minority lot number plenty couple pair handful bunch host load heap ton score
mass multitude portion proportion percentage fraction share part bulk rest remainder amount quantity
deal bit little variety range selection sample subset section group kind sort type"""
_ADVICE = "only all, some and none can be drawn, and no other number or quantity"


def refuse_quantity(subject: Words) -> None:
    """Of a subject that has no quantifier, and so would be read as "all"."""
    cuts = (k for k, each in enumerate(subject) if each.low in PREPOSITIONS | RELATIVES)
    cut = next(cuts, len(subject))
    partitive = cut < len(subject) and subject[cut].low in ("of", "among", "in")
    nouns = {*_NOUNS.split()} if partitive else set()
    for each in subject[: cut - (not partitive)] if cut else subject[:1]:
        named = nouns & {each.low, *dictionary.singulars(each.low)}
        if named or not cut or _NUMBER.fullmatch(each.low) or each.low in _ADJECTIVES.split():
            raise Unreadable(
                f'{quoted(text_of(subject))} may not mean all; {_ADVICE}. Open with "All" or "Some"'
            )


def may_be_quantity(subject: Words) -> Words:
    """Those words of a plural subject that no list could tell from a quantity: "droves of bees"."""
    lows = [each.low for each in subject]
    cut = next((k for k, low in enumerate(lows) if low in PREPOSITIONS | RELATIVES), len(lows))
    if lows[cut : cut + 1] == ["of"]:
        whole = [low for low in lows[cut + 1 :] if low not in ARTICLES]
        if any(map(dictionary.is_plural, whole)) or not dictionary.is_plural(lows[cut - 1]):
            return subject
    first = lows[0]
    return subject[:1] if cut > 1 and first.isalpha() and not dictionary.can_modify(first) else ()
