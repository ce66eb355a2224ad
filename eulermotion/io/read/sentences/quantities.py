"""Words of quantity: those that open a sentence, and those that no subject may hide."""

import re

from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.words import (
    AFTER_NOUN,
    Unreadable,
    Words,
    after,
    place_of,
    text_of,
)
from eulermotion.support.names import quoted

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

_AMOUNT = re.compile(
    r"[\d.,/½¼¾]+%?|(one|two|three|four|five|six|seven|eight|nine|ten|eleven|twelve|zero|\w+teen"
    r"|(twen|thir|for|fif|six|seven|eigh|nine)ty(-\w+)?|(dozen|hundred|thousand|[mbtz]r?illion)s?"
    r"|(\w+-)?(half|thirds?|quarters?|fifths?|tenths?)|percent|cent)"
    r"|more|less|fewer|fewest|least|much|enough|sufficient|numerous|countless|innumerable|multiple"
    r"|myriad|various|certain|sundry|diverse|assorted|different|other|further|additional|such|odd"
    r"|particular|specific|select|selected|occasional|typical|average|ordinary|normal|usual|rare"
    r"|abundant|ample|plentiful|manifold|untold|endless|limited|scant|isolated|random"
)
_NOUN = re.compile(
    "majority|minority|lot|number|plenty|couple|pair|handful|bunch|host|load|heap|ton|score|mass"
    "|multitude|portion|proportion|percentage|fraction|share|part|bulk|rest|remainder|amount|deal"
    "|quantity|bit|little|variety|range|selection|sample|subset|section|group|kind|sort|type"
)
_ADVICE = "only all, some and none can be drawn, and no other number or quantity"


def refuse_quantity(subject: Words) -> None:
    """Of a subject that has no quantifier, and so would be read as "all"."""
    cut = place_of(subject, AFTER_NOUN)
    partitive = after(subject[cut:], "of", "among", "in") is not None
    for each in subject[: cut - (not partitive)] if cut else subject[:1]:
        named = partitive and any(map(_NOUN.fullmatch, [each, *dictionary.singulars(each)]))
        if named or not cut or _AMOUNT.fullmatch(each):
            raise Unreadable(
                f'{quoted(text_of(subject))} may not mean all; {_ADVICE}. Open with "All" or "Some"'
            )


def may_be_quantity(subject: Words) -> Words:
    """Those words of a plural subject that no list could tell from a quantity: "droves of bees"."""
    first, cut = subject[0], place_of(subject, AFTER_NOUN)
    if (whole := after(subject[cut:], "of")) is not None and (
        any(map(dictionary.is_plural, whole)) or not dictionary.is_plural(subject[cut - 1])
    ):
        return subject
    return subject[:1] if cut > 1 and first.isalpha() and not dictionary.can_modify(first) else ()
