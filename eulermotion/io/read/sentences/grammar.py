"""The ways in which one sentence can be parsed."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import pairwise

from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.phrases import (
    PERSONS,
    Phrase,
    acted_on,
    clause,
    denies,
    in_signs,
    noun_phrase,
    opens_clause,
    opens_verb_phrase,
    predicate,
    verb_phrase,
)
from eulermotion.io.read.sentences.quantities import (
    MANY_OF,
    QUANTIFIERS,
    SINGULAR,
    VAGUE,
    refuse_quantity,
)
from eulermotion.io.read.sentences.words import (
    AFTER_NOUN,
    AGENTS,
    ARTICLES,
    AUXILIARIES,
    COPULAS,
    EMPTY_ADVERBS,
    EXCEPT,
    MODALS,
    NEGATIONS,
    POSSESSIVES,
    PREPOSITIONS,
    RELATIVES,
    Unreadable,
    Word,
    Words,
    after,
    bare,
    place_of,
    text_of,
    words_of,
)
from eulermotion.model.arguments.claims import OPPOSITES, Claim
from eulermotion.model.expressions import EVERYTHING, Expression, both, complement
from eulermotion.support.names import quoted

_FORMS = 'write it as "All M are P", "No S is P", "Some S is not P" or "Socrates is a man"'
AMBIGUOUS = 'it could mean "No S is P" or "Some S is not P"; write the one that you mean'
_CONDITIONAL = '"if" is understood as in "If something is a cat, then it purrs"'
ONE_BY_ONE = 'say one thing at a time about an individual, or open with "All"'
# Each is a quantifier with its noun: "one" and "body" are people.
_PRONOUN = re.compile(r"(every|any|no|some) ?(one|body|thing)|who(ever)?|what(ever)?")
_DENIALS = ("it is not the case that", "it is not true that", "it is false that")
_CONDITIONS = ("if", "unless", "when", "whenever")
_PRONOUNS = ("he", "she", "it", "they")
_POINTING = (*_PRONOUNS, "we", "these")
_A = {"a", "an"}
_BEFORE_VERB = {"never", "either", "neither", *EMPTY_ADVERBS}
_JOINING = {"and", "or", "nor", "but", "neither", "either"}
_NO_VERB_AFTER = AFTER_NOUN | ARTICLES | NEGATIONS | EMPTY_ADVERBS | _JOINING
_NO_VERB_AFTER |= {*POSSESSIVES.values(), *AGENTS, "non", "no", "what"}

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
    "many", "either" (if its verb does not show which) or "a". With "⊂", "not" (after "all") and
    "except", the claim may be `other` instead.
    """

    claim: Claim
    doubt: str = ""
    denied: bool = False
    other: Claim | None = None
    vague: str = ""  # a quantity such as "many", which was weakened to "some"


def parses(text: str) -> list[Parse]:
    """The likeliest first."""
    if found := _in_signs(bare(text)):
        return [found]
    words = _all_first(words_of(text))
    rest = after(words, *_DENIALS)
    if rest is None and after(words, "not") and after(words, *QUANTIFIERS["no"]) is None:
        if not any(each.startswith(("all", "every")) for each in words[1:2]):
            raise Unreadable(_FORMS)
        rest = words[1:]
    return [replace(parse, denied=bool(rest)) for parse in _parses(_asides_last(rest or words))]


def _in_signs(text: str) -> Parse | None:
    masked = re.sub(r'"[^"]+"|“[^”]+”', lambda name: "_" * len(name[0]), text)
    relations = list(RELATION.finditer(masked))
    if len(relations) > 1:
        raise Unreadable("it has more than one relation; give each a line of its own")
    if not relations:
        english = {*words_of(text)} & {*AUXILIARIES, "all", "no", "some"}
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
    claim = Claim(form, sides[0], sides[1], in_signs=True)
    proper = replace(claim, form="proper")
    return Parse(claim, "⊂", other=proper) if found[0] in "⊂⊃" else Parse(claim)


def _all_first(words: Words) -> Words:
    """ "Otters are all tame" and "Otters all swim" open with "all"."""
    k = place_of(words, ["all"], 1)
    if k >= len(words) - 1 or words[0] in ("not", "it", "if", *AGENTS) or _opening(words)[0]:
        return words
    negated = words[k - 1] == "not"
    before, following = words[k - 1 - negated], words[k + 1]
    verb = following in AUXILIARIES or (
        dictionary.tense(following) == "base" and (k == 1 or not dictionary.tense(before))
    )
    if before in COPULAS | MODALS or (verb and not negated):
        return [*words[k - negated : k + 1], *words[: k - negated], *words[k + 1 :]]
    return words


def _asides_last(words: Words) -> Words:
    """A condition between commas moves to the end."""
    for start, end in pairwise(_commas(words)):
        if words[start] in _CONDITIONS or after(words[start:], *EXCEPT):
            return [*words[:start], *words[end:], *words[start:end]]
    return words


def _commas(words: Words) -> list[int]:
    return [k + 1 for k, each in enumerate(words[:-1]) if each.comma]


def _parses(words: Words) -> list[Parse]:
    if rest := after(words, "there is", "there are", "there exists", "there exist"):
        form, opening, head, rest = _opening(after(rest, "not") or rest)
        if not form:
            refuse_quantity(rest)
        form = "no" if form == "no" or words[2] == "not" else "some"
        return [Parse(Claim(form, _subject(head, rest, form)), vague=opening * (opening in VAGUE))]
    if (rest := after(words, "if", "when", "whenever")) is not None:
        return _conditional(rest)
    form, opening, head, rest = _opening(words)
    found, faults = [], []
    for cut in _verbs(rest, head is not None, opening in SINGULAR):
        try:
            parse = _parse(form, opening, head, rest[:cut], rest[cut:])
            found.append(replace(parse, vague=opening * (opening in VAGUE)))
        except Unreadable as fault:
            faults.append(fault)
    if words and words[0] in AGENTS:
        found += _about_object(words)
    if not found:
        if not faults and rest:
            noun_phrase(rest)  # a word that is not understood is the likelier cause
        raise faults[0] if faults else Unreadable(f"it has no verb that is known; {_FORMS}")
    return found


def _conditional(words: Words) -> list[Parse]:
    """ "If a cat purrs, it is happy", without its first word."""
    pronouns = AGENTS if words and words[0] in AGENTS else _POINTING
    cuts = [k for k, each in enumerate(words[2:-1], 2) if each in pronouns]
    if not cuts:
        raise Unreadable(_CONDITIONAL)
    given, result = words[: cuts[-1]], words[cuts[-1] :]
    given = given[: -1 if given[-1] == "then" else None]
    said = _condition(result)
    if pronouns is AGENTS:  # "When I fear an animal, I shun it"
        cut = next((k for k, each in enumerate(given) if each in _A), 0)
        return [Parse(Claim("all", both(acted_on(given[:cut]), noun_phrase(given[cut:])), said))]
    first = re.sub("^some(?=thing|one|body)|^an?$", "any", given[0])
    first = {"it": "anything", "they": "anything", "one": "anyone"}.get(first, first)
    found = []
    for parse in _parses([Word(first), *given[1:]] if first.startswith("any") else given):
        claim = parse.claim
        if claim.form != "all" or not (first.startswith("any") or parse.doubt in ("one", "many")):
            raise Unreadable(_CONDITIONAL)
        found.append(replace(parse, claim=_provided(claim, claim.predicate, said, parse.doubt)))
    return found


def _claim(form: str, subject: Expression, said: Expression) -> Claim:
    return Claim("all", said, subject) if form == "only" else Claim(form, subject, said)


def _provided(claim: Claim, condition: Expression, said: Expression, number: str) -> Claim:
    if number != "one" or condition == EVERYTHING:
        return replace(claim, subject=both(claim.subject, condition), predicate=said)
    return replace(claim, predicate=Expression("or", (complement(condition), said)))


def _about_object(words: Words) -> list[Parse]:
    """ "I trust every dog that wags" is about dogs."""
    for cut in range(2, len(words)):
        form, opening, head, rest = _opening(words[cut:])
        lows = {*words[:cut]}
        habit = words[cut] in _A and lows & {"always", "never"}
        if not form and not habit and not dictionary.is_plural(words[cut]):
            continue
        with suppress(Unreadable):
            deed, subject = acted_on(words[:cut]), _subject(head, rest, form)
            if opening in VAGUE or (lows & NEGATIONS and form and not opening.startswith("any")):
                break
            return [Parse(_claim(form or "all", subject, deed))]
    return []


def _opening(words: Words) -> tuple[str, str, Expression | None, Words]:
    """The form, the quantifier's words, the noun if they hold one, and the rest."""
    for size in (1, 2):
        found = _PRONOUN.fullmatch(" ".join(words[:size]))
        if found and after(words[size:], "of", "but") is None:
            quantifier = found[1] or "any"
            head = EVERYTHING if found[2] == "thing" or found[0].startswith("what") else PERSONS
            form = "all" if quantifier in ("every", "any") else quantifier
            relative = [] if found[1] else [Word("that")]
            return form, quantifier, head, [*relative, *words[size:]]
    if after(words, "he who", "she who", "they who", "one who"):
        return "all", "any", PERSONS, words[1:]
    for form, openings in QUANTIFIERS.items():
        for opening in sorted(openings, key=len, reverse=True):
            rest = after(words, opening)
            partitive = after(rest or (), "one of", "of")
            if rest is None or (opening in MANY_OF and not partitive):
                continue
            if rest and (rest[0] in RELATIVES or (form == "all" and after(rest, *EXCEPT))):
                return form, opening, PERSONS if rest[0] == "who" else EVERYTHING, rest
            if partitive and opening in SINGULAR:
                opening = {"any": "any of", "one": "several"}.get(opening, "all")
            if partitive and not after(partitive, "the most"):
                partitive = after(partitive, "the") or partitive
            return form, opening, None, partitive or rest
    pointing = after(words, *_PRONOUNS, "these") and opens_verb_phrase(words[1])
    if pointing and (words[0], dictionary.tense(words[1])) != ("these", "s"):
        raise Unreadable(f"write out what {quoted(words[0].text)} stands for")
    return "", "", None, words


def _verbs(words: Words, has_noun: bool, singular: bool) -> list[int]:
    """The places at which the main verb phrase may start."""
    commas = [0] * has_noun + _commas(words)
    for start, end in pairwise(commas):  # "No cat, that is fed, ever steals"
        if words[start] in RELATIVES and opens_verb_phrase(words[end]) and end == commas[-1]:
            return [end]
    sure: dict[bool, list[int]] = {True: [], False: []}  # by whether the verb is a copula
    likely, waiting = [], False
    for index in range(0 if has_noun else 1, len(words)):
        own, before = words[index], words[index - 1] if index else "one"
        if own in _CONDITIONS or (own == "except" and (sure[True] or sure[False])):
            break
        if before in RELATIVES and opens_verb_phrase(words[index]):
            waiting = True
        inner = before in RELATIVES or text_of(words[max(index - 2, 0) : index]) == "such as"
        if inner or (before in _NO_VERB_AFTER and (index > 1 or has_noun)):
            continue
        if before not in AUXILIARIES:
            own = next((each for each in words[index:] if each not in _BEFORE_VERB), own)
        if own in COPULAS or (own in AUXILIARIES and before not in AUXILIARIES):
            sure[own in COPULAS].append(index)
        elif before not in AUXILIARIES | {"a"} and (
            tense := _tense(own, last=not any(words[index + 1 : index + 2]))
        ):
            many = dictionary.is_plural(before) or len(before) < 2
            agrees = {"base": many and not singular, "s": singular or not many}.get(tense, many)
            if waiting or tense != "base" or not singular:
                likely.append((agrees or waiting, index))
    likely.sort(key=lambda found: dictionary.tense(words[found[1]]) == "past")  # a participle?
    fitting = [index for fits, index in likely if fits] or [index for _, index in likely]
    return sure[True] or sure[False] or fitting


def _tense(low: str, last: bool) -> str:
    """A last word that the dictionary lacks may be a verb."""
    if last and low.isalpha() and len(low) > 2 and not dictionary.is_known(low):
        return "s" if low.endswith("s") else "base"
    return dictionary.tense(low).replace("ing", "")


def _parse(form: str, opening: str, head: Expression | None, noun: Words, verb: Words) -> Parse:
    if form == "no":  # "No sloth takes any exercise"
        verb = [each for each in verb if each != "any"]
    noun, spared = _excepted(noun, head is not None)
    if not spared and "but" not in verb:
        verb, spared = _excepted(verb, False)
    individual = not (form or any(map(dictionary.is_plural, noun)) or noun[0] in _A)
    lone_pronoun = head is not None and not noun
    verb, conditions, needed = _with_conditions("is" if individual else form, lone_pronoun, verb)
    number = _number(verb)
    single = form == "only" and number == "one" and not after(noun, *_A)
    if single and noun[0].text.istitle() and noun[0].text[1:] and not dictionary.is_noun(noun[0]):
        raise Unreadable('"only" is understood before a plural, as in "Only mammals purr"')
    if opening == "one" and number == "many":
        raise Unreadable('"one" goes with a singular; write "All", or "At least one"')
    if not form:
        parse = _bare(noun, verb, conditions, needed)
    else:
        uncounted = form == "all" and number == "one"  # as in "All sugar is sweet"
        counted = "one" if opening in SINGULAR else "" if uncounted else number
        subject, said = _subject(head, noun, form, counted), verb_phrase(verb)
        if needed:
            conditions, said = said, conditions
        claim = _claim(form, subject if form == "only" else both(subject, conditions), said)
        parse = Parse(claim)
        if form == "all" and denies(verb) and opening not in ("any", "the only") and not needed:
            parse = Parse(claim, "not", other=replace(claim, form="some"))
    return _except(parse, spared, form) if spared else parse


def _excepted(words: Words, has_noun: bool) -> tuple[Words, Expression | None]:
    """The words before "except", and what is excepted."""
    for index in range(not has_noun, len(words)):
        if (rest := after(words[index:], *EXCEPT)) and words[index - 1] not in COPULAS:
            when = after(rest, *_CONDITIONS)
            return words[:index], _condition(when) if when else _subject(None, rest, "all")
    return words, None


def _except(parse: Parse, spared: Expression, form: str) -> Parse:
    """ "All birds except penguins fly" also says that penguins do not."""
    claim = parse.claim
    if form not in ("all", "no", "") or parse.doubt not in ("", "many", "either"):
        raise Unreadable('"except" is understood after "all" or "no"; use "that are not"')
    weak = replace(claim, subject=both(claim.subject, complement(spared)))
    if claim.form == "no":
        return Parse(weak)
    either = Expression("or", (claim.subject, spared))
    said = both(either, claim.predicate) if claim.subject != EVERYTHING else claim.predicate
    return Parse(Claim("equal", weak.subject, said), "except", other=weak)


def _number(verb: Words) -> str:
    """Whether a verb phrase is said of "one" or of "many", if it shows that."""
    main = next((each for each in verb if each not in NEGATIONS | EMPTY_ADVERBS), "")
    if main in ("is", "am", "was", "has", "does"):
        return "one"
    if main in AUXILIARIES:
        return "many" if main in ("are", "were", "have", "do") else ""
    return {"s": "one", "base": "many"}.get(_tense(main, last=True), "")


def _with_conditions(form: str, lone_pronoun: bool, verb: Words) -> tuple[Words, Expression, bool]:
    """Takes off the end of a sentence what belongs to its subject, or comes after "only if"."""
    for index, each in enumerate(verb[1:-1], 1):
        said, rest = verb[:index], verb[index + 1 :]
        if each in _CONDITIONS and form in ("all", "no", "is", ""):
            if each == "unless":
                return said, complement(_condition(rest)), False
            needed = said[-1] == "only" and form != "no"
            return said[: -1 if needed else None], _condition(rest), needed
        if each in RELATIVES and opens_clause(rest[0]):
            last = said[-1]
            # "Nobody is rich who begs", but "Nobody likes people who beg".
            counted = dictionary.is_plural(last) or _A.intersection(said)
            adjective = dictionary.is_adjective(last) and not dictionary.is_noun(last)
            apart = said[-1].comma and each != "which" and not dictionary.is_plural(last)
            of_subject = adjective or apart or (lone_pronoun and not counted)
            if of_subject and form not in ("only", "is"):
                return said, clause(verb[index:]), False
    return verb, EVERYTHING, False


def _condition(words: Words) -> Expression:
    """It must be about the sentence's subject: "it is asleep", "asleep" or "I like it"."""
    if own := after(words, *_PRONOUNS):
        return verb_phrase(own)
    if words[0] in AGENTS and words[-1] in ("it", "them", "him", "her"):
        return acted_on(words[:-1])
    said = words[0] in PREPOSITIONS | NEGATIONS or dictionary.is_adjective(words[0])
    if words[0] in _POINTING or (words[1:] and not said):
        raise Unreadable('a condition must be about the subject, as in "if it is asleep"')
    return predicate(words)


def _subject(head: Expression | None, words: Words, form: str, number: str = "") -> Expression:
    """`head` is the noun of a pronoun. In "All cats and dogs", "and" makes a union."""
    if head is not None:
        if words and words[0] in (*RELATIVES, *AGENTS, "with", "without"):
            return both(head, clause(words))
        return both(head, noun_phrase(words)) if words else head
    cuts = [k for k, each in enumerate(words) if each in ("and", "or")]
    if len(cuts) != 1 or any(each in RELATIVES or each.comma for each in words):
        return noun_phrase(words, number)
    joiner, rest = words[cuts[0]], words[cuts[0] + 1 :]
    sides = [*words[: cuts[0]], *(after(rest, "all") or rest)]
    plurals = all(map(dictionary.is_plural, sides))
    letters = all(len(each.text) == 1 for each in sides)
    clear = plurals or letters if joiner == "or" else plurals and form != "some"
    if len(sides) != 2 or not clear:
        raise Unreadable(
            f"it is not clear what {quoted(joiner.text)} joins; write two sentences, or "
            "if a term is one set, put double quotes round it"
        )
    return Expression("or", tuple(noun_phrase([each], number) for each in sides))


def _bare(noun: Words, verb: Words, conditions: Expression, needed: bool) -> Parse:
    """A sentence without a quantifier."""
    refuse_quantity(noun)
    if rest := after(verb, "are the only"):
        return Parse(Claim("all", noun_phrase(rest), _subject(None, noun, "all", "many")))
    if noun[-1] == "alone" and noun[1:]:
        return _parse("only", "only", None, noun[:-1], verb)
    number = _number(verb) or "either"
    if len(noun) == 1 and noun[0] in ("i", "you"):
        number = "one"
    elif noun[0] in _A and noun[1:]:
        number, noun = "a", [Word("a"), *noun[1:]]
    subject = _subject(None, noun, "all", "many" if number == "many" else "")
    said = verb_phrase(verb)
    if said == EVERYTHING and conditions == EVERYTHING and verb[-1].startswith("exist"):
        return Parse(Claim("some", subject), "exists" if number == "one" else "")
    if number == "one" and not isinstance(subject, Phrase):
        raise Unreadable(ONE_BY_ONE)
    if needed:
        conditions, said = said, conditions
    claim = _provided(Claim("all", subject), conditions, said, number)
    return Parse(claim, number, other=replace(claim, form="some") if number == "a" else None)


def denial(claim: Claim) -> Claim:
    if claim.form == "is":
        return replace(claim, predicate=complement(claim.predicate))
    return replace(claim, form=OPPOSITES[claim.form])
