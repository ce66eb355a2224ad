"""The ways in which one sentence can be parsed."""

import re
from dataclasses import dataclass, replace

from eulermotion.io.read.names import quoted
from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.phrases import (
    PERSONS,
    Phrase,
    clause,
    denies,
    in_signs,
    noun_phrase,
    opens_verb_phrase,
    verb_phrase,
)
from eulermotion.io.read.sentences.words import (
    ARTICLES,
    AUXILIARIES,
    COPULAS,
    EMPTY_ADVERBS,
    NEGATIONS,
    POSSESSIVES,
    PREPOSITIONS,
    RELATIVES,
    Unreadable,
    Words,
    after,
    bare,
    word,
    words_of,
)
from eulermotion.model.arguments.claims import OPPOSITES, Claim
from eulermotion.model.expressions import EVERYTHING, Expression, both, complement

_FORMS = 'write it as "All M are P", "No S is P", "Some S is not P" or "Socrates is a man"'
_AMBIGUOUS = 'it could mean "No S is P" or "Some S is not P"; write the one that you mean'
ONE_BY_ONE = 'say one thing at a time about an individual, or open with "All"'
_QUANTIFIERS = {
    "equal": ("all and only",),
    "only": ("only", "none but", "no one but", "nobody but", "nothing but"),
    "all": ("the only", "all", "every", "each", "any"),
    "no": ("not one", "not a single", "none", "no"),
    "some": ("at least one", "at least some", "some"),
}
# Each is a quantifier with its noun: "one" and "body" are people.
_PRONOUN = re.compile(r"(every|any|no|some) ?(one|body|thing)|who(ever)|what(ever)")
_SINGULAR = ("every", "each", "any", "not one", "not a single", "at least one")
_DENIALS = ("it is not the case that", "it is not true that", "it is false that")
_NUMBERS = re.compile(r"\d+%?|at|more|less|fewer|one|two|three|four|five|six|seven|eight|nine|ten")
_POINTING = ("he", "she", "it", "they", "we", "these")
_NO_VERB_AFTER = {*RELATIVES, *ARTICLES, *PREPOSITIONS, *POSSESSIVES.values(), *NEGATIONS}
_NO_VERB_AFTER |= {*EMPTY_ADVERBS, "and", "or", "nor", "but", "neither", "either", "non", "no"}

# The form of each relation, and whether its sides are the other way round.
_RELATIONS = {
    "≠|!=|/=|<>": ("unequal", False),
    "⊈|⊄|is not a subset of": ("not all", False),
    "⊉|⊅": ("not all", True),
    "⊊|is a proper subset of": ("proper", False),
    "⊋": ("proper", True),
    "⊆|⊂|<=|is a subset of": ("all", False),
    "⊇|⊃|>=|is a superset of": ("all", True),
    "==?|≡": ("equal", False),
    "∈": ("is", False),
    "∉": ("is", True),
}
RELATION = re.compile("|".join(f"({signs})" for signs in _RELATIONS))
SET_SIGN = re.compile(r"[∪∩⋃⋂∖△]|\s\\\s|^\(?\w\s?\\\s?\(?\w\b|^(?:\(.+\)|\w)['′ᶜ]$")


@dataclass(frozen=True)
class Parse:
    """The sets of its claim are phrases.

    `doubt` is what only the other sentences can settle. A subject without a quantifier is "one",
    "many", "either" (if its verb does not show which) or "a"; and "⊂" may mean a proper subset.
    """

    claim: Claim
    doubt: str = ""
    denied: bool = False


def parses(text: str) -> list[Parse]:
    """The likeliest first."""
    if found := _in_signs(bare(text)):
        return [found]
    words = words_of(text)
    rest = after(words, *_DENIALS)
    if rest is None and after(words, "not") and after(words, *_QUANTIFIERS["no"]) is None:
        if not any(each.low.startswith(("all", "every")) for each in words[1:2]):
            raise Unreadable(_FORMS)
        rest = words[1:]
    return [replace(parse, denied=bool(rest)) for parse in _parses(rest or words)]


def _in_signs(text: str) -> Parse | None:
    masked = re.sub(r'"[^"]+"|“[^”]+”', lambda name: "_" * len(name[0]), text)
    relations = list(RELATION.finditer(masked))
    if len(relations) > 1:
        raise Unreadable("it has more than one relation; give each a line of its own")
    if not relations:
        english = {each.low for each in words_of(text)} & {*AUXILIARIES, "all", "no", "some"}
        if english or not SET_SIGN.search(masked):
            return None
        return Parse(Claim("set", in_signs(text), in_signs=True))
    (found,) = relations
    form, turned = [*_RELATIONS.values()][(found.lastindex or 1) - 1]
    left, right = text[: found.start()].strip(), text[found.end() :].strip()
    if not left or not right:
        raise Unreadable(f"{quoted(found[0])} needs something on each side")
    if form == "is":
        home = complement(in_signs(right)) if turned else in_signs(right)
        return Parse(Claim(form, predicate=home, individual=left, in_signs=True))
    sides = [in_signs(left), in_signs(right)][:: -1 if turned else 1]
    return Parse(Claim(form, sides[0], sides[1], in_signs=True), "⊂" if found[0] in "⊂⊃" else "")


def _parses(words: Words) -> list[Parse]:
    if rest := after(words, "there is", "there are", "there exists", "there exist"):
        form, _, head, rest = _opening(after(rest, "not") or rest)
        form = "no" if form == "no" or words[2].low == "not" else "some"
        return [Parse(Claim(form, _subject(head, rest, form)))]
    form, opening, head, rest = _opening(words)
    found, faults = [], []
    for cut in _verbs(rest, head is not None, opening in _SINGULAR):
        try:
            found.append(_parse(form, opening, head, rest[:cut], rest[cut:]))
        except Unreadable as fault:
            faults.append(fault)
    if not found:
        if not faults and rest:
            noun_phrase(rest)  # a word that is not understood is the likelier cause
        raise faults[0] if faults else Unreadable(f"it has no verb that is known; {_FORMS}")
    return found


def _opening(words: Words) -> tuple[str, str, Expression | None, Words]:
    """The form, the quantifier's words, the noun if they hold one, and the rest."""
    for size in (1, 2):
        found = _PRONOUN.fullmatch(" ".join(each.low for each in words[:size]))
        if found and after(words[size:], "of", "but") is None:
            quantifier = found[1] or "any"
            head = EVERYTHING if found[2] == "thing" or found[4] else PERSONS
            form = "all" if quantifier in ("every", "any") else quantifier
            relative = [] if found[1] else [word("that")]
            return form, quantifier, head, [*relative, *words[size:]]
    for form, openings in _QUANTIFIERS.items():
        for opening in openings:
            if (rest := after(words, opening)) is not None:
                if rest and rest[0].low in RELATIVES:
                    return form, opening, PERSONS if rest[0].low == "who" else EVERYTHING, rest
                partitive = after(rest, "of the", "one of the", "of", "one of")
                return form, "all" if partitive else opening or "all", None, partitive or rest
    if words and (_NUMBERS.fullmatch(words[0].low) and words[1:2] and words[1].low not in COPULAS):
        raise Unreadable("only all, some and none can be drawn, and no other number")
    if words and words[0].low in _POINTING and words[1:2] and opens_verb_phrase(words[1]):
        raise Unreadable(f"write out what {quoted(words[0].text)} stands for")
    return "", "", None, words


def _verbs(words: Words, has_noun: bool, singular: bool) -> list[int]:
    """The places at which the main verb phrase may start."""
    sure: dict[bool, list[int]] = {True: [], False: []}  # by whether the verb is a copula
    likely, waiting = [], False
    for index in range(0 if has_noun else 1, len(words)):
        own, before = words[index].low, words[index - 1].low if index else "one"
        following = words[index + 1].low if index + 1 < len(words) else ""
        if own == "unless":
            break
        if before in RELATIVES and opens_verb_phrase(words[index]):
            waiting = True
        if before in _NO_VERB_AFTER and (index > 1 or has_noun or before in RELATIVES):
            continue
        if own in NEGATIONS - {"not"} | EMPTY_ADVERBS and before not in AUXILIARIES:
            own = following
        if own in COPULAS or (own in AUXILIARIES and before not in AUXILIARIES):
            sure[own in COPULAS].append(index)
        elif before not in AUXILIARIES and (tense := _tense(own, last=not following)):
            many = dictionary.is_plural(before) or len(before) < 2
            agrees = {"base": many and not singular, "s": singular or not many}.get(tense, many)
            if waiting or tense != "base" or not singular:
                likely.append((agrees or waiting, index))
    fitting = [index for fits, index in likely if fits] or [index for _, index in likely]
    return sure[True] or sure[False] or fitting


def _tense(low: str, last: bool) -> str:
    """A last word that the dictionary lacks may be a verb."""
    if last and low.isalpha() and len(low) > 2 and not dictionary.is_known(low):
        return "s" if low.endswith("s") else "base"
    return dictionary.tense(low).replace("ing", "")


def _parse(form: str, opening: str, head: Expression | None, noun: Words, verb: Words) -> Parse:
    verb, conditions = _with_conditions(form, head is not None and not noun, verb)
    if not form:
        return _bare(noun, verb, conditions)
    if form == "all" and opening != "any" and denies(verb):
        raise Unreadable(_AMBIGUOUS)
    number = _number(verb)
    # In "All sugar is sweet" the noun is not counted.
    counted = "one" if opening in _SINGULAR else "" if (form, number) == ("all", "one") else number
    subject, predicate = _subject(head, noun, form, counted), verb_phrase(verb)
    if form != "only":
        return Parse(Claim(form, both(subject, conditions), predicate))
    if number == "one" and not after(noun, "a", "an"):
        raise Unreadable('"only" is understood before a plural, as in "Only mammals purr"')
    return Parse(Claim("all", predicate, subject))


def _number(verb: Words) -> str:
    """Whether a verb phrase is said of "one" or of "many", if it shows that."""
    main = next((each.low for each in verb if each.low not in NEGATIONS | EMPTY_ADVERBS), "")
    if main in ("is", "am", "was", "has", "does"):
        return "one"
    if main in AUXILIARIES:
        return "many" if main in ("are", "were", "have", "do") else ""
    return {"s": "one", "base": "many"}.get(_tense(main, last=True), "")


def _with_conditions(form: str, lone_pronoun: bool, verb: Words) -> tuple[Words, Expression]:
    """Takes off the end of a sentence what belongs to its subject."""
    for index, each in enumerate(verb[1:-1], 1):
        said, rest = verb[:index], verb[index + 1 :]
        if each.low == "unless" and form in ("all", "no", ""):
            own = after(rest, *_POINTING)
            return said, complement(verb_phrase(own) if own else noun_phrase(rest))
        if each.low in RELATIVES and opens_verb_phrase(rest[0]):
            last = said[-1].low
            # "Nobody is rich who begs", but "Nobody likes people who beg".
            counted = dictionary.is_plural(last) or any(w.low in ("a", "an") for w in said)
            adjective = dictionary.is_adjective(last) and not dictionary.is_noun(last)
            if adjective or (lone_pronoun and not counted):
                return said, verb_phrase(rest)
    return verb, EVERYTHING


def _subject(head: Expression | None, words: Words, form: str, number: str = "") -> Expression:
    """`head` is the noun of a pronoun. In "All cats and dogs", "and" makes a union."""
    if head is not None:
        if words and words[0].low in (*RELATIVES, "with", "without"):
            return both(head, clause(words))
        return both(head, noun_phrase(words)) if words else head
    cuts = [k for k, each in enumerate(words) if each.low in ("and", "or")]
    if len(cuts) != 1 or any(each.low in RELATIVES or each.comma for each in words):
        return noun_phrase(words, number)
    joiner, rest = words[cuts[0]], words[cuts[0] + 1 :]
    sides = [*words[: cuts[0]], *(after(rest, "all") or rest)]
    plurals = all(dictionary.is_plural(each.low) for each in sides)
    letters = all(len(each.text) == 1 for each in sides)
    clear = plurals or letters if joiner.low == "or" else plurals and form != "some"
    if len(sides) != 2 or not clear:
        raise Unreadable(
            f"it is not clear what {quoted(joiner.text)} joins; write two sentences, or "
            "if a term is one set, put double quotes round it"
        )
    return Expression("or", tuple(noun_phrase([each], number) for each in sides))


def _bare(noun: Words, verb: Words, conditions: Expression) -> Parse:
    """A sentence without a quantifier."""
    if rest := after(verb, "are the only"):
        return Parse(Claim("all", noun_phrase(rest), _subject(None, noun, "all", "many")))
    if noun[-1].low == "alone" and noun[1:]:
        return _parse("only", "only", None, noun[:-1], verb)
    number = _number(verb) or "either"
    if [each.low for each in noun] in (["i"], ["you"]):
        number = "one"
    elif noun[0].low in ("a", "an") and noun[1:]:
        number, noun = "a", [word("a"), *noun[1:]]
    subject = _subject(None, noun, "all", "many" if number == "many" else "")
    predicate = verb_phrase(verb)
    if predicate == EVERYTHING:
        return Parse(Claim("some", subject), "exists" if number == "one" else "")
    claim = Claim("all", both(subject, conditions), predicate)
    if number == "one" and not isinstance(claim.subject, Phrase):
        raise Unreadable(ONE_BY_ONE)
    return Parse(claim, number)


def denial(claim: Claim) -> Claim:
    if claim.form == "is":
        return replace(claim, predicate=complement(claim.predicate))
    return replace(claim, form=OPPOSITES[claim.form])
