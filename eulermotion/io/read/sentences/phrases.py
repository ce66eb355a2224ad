"""Noun phrases and verb phrases, as expressions whose sets are still phrases."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace

from eulermotion.io.read.sentences import dictionary
from eulermotion.io.read.sentences.words import (
    AGENTS,
    AUXILIARIES,
    COPULAS,
    DO,
    EMPTY_ADVERBS,
    HAVE,
    LOGICAL,
    MAY_BE,
    MODALS,
    NEGATIONS,
    ONE_SIDED_MODALS,
    PREPOSITIONS,
    RELATIVES,
    THINGS,
    WITH,
    Unreadable,
    Word,
    Words,
    after,
    text_of,
)
from eulermotion.model.expressions import (
    EVERYTHING,
    Expression,
    RegionError,
    both,
    complement,
    parse,
)
from eulermotion.support.names import quoted

MISSING = 'a term is missing; write it as "All M are P", "No S is P" or "Some S is not P"'
_SET_SIGNS = re.compile(r"[∪∩⋃⋂∖\\△∅]|^\w\d*['′’ᶜ]+$|^\(.*\)['′’ᶜ]$")


@dataclass(frozen=True)
class Phrase(Expression):
    words: tuple[Word, ...] = ()
    verb: bool = False  # it opens with one, in the form that goes with a plural
    number: str = ""  # "one" or "many", where the sentence shows that it is a noun that is counted
    past: bool = False  # after "was" or "were"
    implied: bool = False  # the "people" of "everyone"
    denied: bool = False  # "non" stands before its first word, and there are more
    parts: Expression | None = None  # what it comes to, as for "cats that purr"


def phrase(words: Words, number: str = "", past: bool = False) -> Phrase:
    """Of words that are to be one name."""
    if not words:
        raise Unreadable(MISSING)
    inner = False  # a clause has opened, as in "keep quiet while a fugue is played"
    for before, each in zip([Word(""), *words], words, strict=False):
        pair, inner = f"{before} {each}", inner or before in ("while", "where", "how")
        if inner and each in COPULAS:
            continue
        if pair != "the most" and (found := next(filter(LOGICAL.get, (pair, each)), "")):
            raise Unreadable(
                f"{quoted(found)} would change its logic, and is not understood there; "
                f"{LOGICAL[found]}. If it is part of a name, put the name in double quotes"
            )
    own = (*words[:-1], Word(words[-1].text, words[-1]))
    return Phrase("set", name=text_of(own), words=own, number=number, past=past)


PERSONS = replace(phrase([Word("people")]), implied=True)


def in_signs(text: str) -> Expression:
    try:
        return parse(text).renamed(lambda own: phrase([Word(own.name.strip('"“”'), "")]))
    except RegionError as error:
        raise Unreadable(f"in {quoted(text)}, {error}") from None


def noun_phrase(words: Words, number: str = "", past: bool = False) -> Expression:
    if not words:
        raise Unreadable(MISSING)
    first, rest = words[0], words[1:]
    if any(each and _SET_SIGNS.search(each.text) for each in words) and first != "not":
        return in_signs(text_of(rest if first.text in ("a", "an") and rest[1:] else words))
    if rest and first.text in ("a", "an"):
        return noun_phrase(rest, "one", past)
    if rest and first == "not":
        return complement(noun_phrase(rest, number, past))
    if rest and first == "those" and rest[0] in PREPOSITIONS - WITH:
        return predicate(rest)
    said = after(words, "what", "whatever", "whoever", "such as")
    if said and opens_clause(said[0]):
        return clause([Word("that"), *said])
    if (cut := _start_of_clause(words)) is not None:
        return _qualified(words, cut, number, past)
    if first.startswith(("non-", "not-")) and first[4:]:
        first, rest = Word("non"), [Word(first.text[4:], comma=first.comma), *rest]
    if rest and first == "non":
        inner = noun_phrase(rest, number, past)
        if isinstance(inner, Phrase) and len([w for w in rest if w not in THINGS]) > 1:
            return replace(inner, denied=True)
        return complement(inner)
    if not rest and first in THINGS | {"those"}:
        return EVERYTHING
    return phrase(words, number, past)


def _start_of_clause(words: Words) -> int | None:
    for index, (each, following) in enumerate(zip(words[1:], words[2:], strict=False), 1):
        subject = each in RELATIVES or (each in AGENTS and words[index - 1] not in PREPOSITIONS)
        acted = each in RELATIVES | {"whom"} and following in AGENTS
        having = each in WITH and _is_head(words[index - 1])
        if (subject and opens_verb_phrase(following)) or acted or having:
            return index
    return None


def _is_head(last: str) -> bool:
    said = dictionary.is_adjective(last) or dictionary.tense(last) in ("past", "ing")
    return not said or dictionary.is_plural(last) or last in ("animal", "person", "individual")


def opens_verb_phrase(first: Word) -> bool:
    known = AUXILIARIES | NEGATIONS | EMPTY_ADVERBS | {"neither", "either"}
    return first in known or dictionary.tense(first) in ("base", "s", "past")


def opens_clause(first: Word) -> bool:
    """After a word such as "that"."""
    return opens_verb_phrase(first) or first in AGENTS


def _qualified(words: Words, cut: int, number: str, past: bool) -> Expression:
    """A noun with a clause. It stays one name too, unless the clause has logic of its own."""
    those = cut == 1 and words[0] in ("those", "these")
    if words[0] == "those" and not those:  # the clause says which
        words, cut = words[1:], cut - 1
    head = noun_phrase([Word("things")] if those else words[:cut], number, past)
    whole = both(head, clause(words[cut:]))
    if head != EVERYTHING and whole.is_plain:
        with suppress(Unreadable):
            own = [Word(w.text, "", w.comma) if w in COPULAS else w for w in words]
            return replace(phrase(own, number, past), parts=whole)
    return whole


def clause(words: Words) -> Expression:
    """Such as "that purr" or "without a tail"."""
    if words[0] not in WITH:
        own = words[words[0] not in AGENTS :]
        return acted_on(own) if own and own[0] in AGENTS else verb_phrase(own)
    having = verb_phrase([Word("have"), *words[1:]])
    return having if words[0] == "with" else complement(having)


def acted_on(words: Words) -> Expression:
    """What "I trust" is said of: that which is trusted by me."""
    lead = _lead(words[1:]) + 1
    if words and lead == len(words) and words[-1] in HAVE:
        lead -= 1
    acts = lead < len(words) and words[0] in AGENTS and dictionary.tense(words[lead])
    if not acts or COPULAS.intersection(words[:lead]):
        raise Unreadable(MISSING)
    modals = [each for each in words[:lead] if each in MODALS | ONE_SIDED_MODALS]
    negations = [each for each in words[:lead] if each in NEGATIONS]
    done = dictionary.inflected(dictionary.verb_of(words[lead]), "VBN")
    opening = [*modals, *negations, Word("be")] if modals else [Word("are"), *negations]
    agent = [Word("by"), Word(AGENTS[words[0]])]
    if done == "had" and not words[lead + 1 :]:
        return verb_phrase([*opening, Word({"i": "mine", "we": "ours", "you": "yours"}[words[0]])])
    return verb_phrase([*opening, Word(done), *words[lead + 1 :], *agent])


def _lead(words: Words) -> int:
    """How many words stand before the main verb."""
    small = AUXILIARIES | NEGATIONS | EMPTY_ADVERBS
    return next((k for k, each in enumerate(words) if each not in small), len(words))


def denies(words: Words) -> bool:
    """Whether a verb phrase opens with "not", which could also deny the whole sentence."""
    return len(words) > 1 and words[0] in AUXILIARIES and words[1] == "not"


def verb_phrase(words: Words) -> Expression:
    if (listing := _listing(words)) and _are_verb_phrases(listing[1]):
        return _joined(listing[0], [*map(verb_phrase, listing[1])])
    opening = [each for each in words[:3] if each in NEGATIONS | {"always"}]
    if len(opening) > 1 and opening[0] != "always":
        raise Unreadable("it is not clear what is denied; say it more plainly")
    lead = _lead(words)
    denied = not NEGATIONS.isdisjoint(words[:lead])
    own = [w for w in words[:lead] if w in AUXILIARIES] + [*words[lead:]]
    if denied and {"and", "or"} & {*own}:
        raise Unreadable('it is not clear how much is denied; use "neither" and "nor"')
    found = _affirmed([each for each in own if not (denied and each == "any")], denied)
    return complement(found) if denied else found


def _affirmed(words: Words, denied: bool) -> Expression:
    if not words:
        raise Unreadable(MISSING)
    verb, rest = words[0], words[1:]
    if verb in COPULAS | {"be"} or (verb in HAVE and after(rest, "been")):
        return predicate(rest[verb in HAVE :], past=verb not in ("is", "are", "am", "be"))
    # "May be taken away" gives leave, and "may be a cat" says what is possible.
    state = after(words, "may be", "might be")
    if state and dictionary.tense(state[0]) != "past":
        raise Unreadable(MAY_BE)
    if verb in ONE_SIDED_MODALS and denied:
        raise Unreadable(f'"{verb} not" is not the opposite of "{verb}"; use "are" or "can"')
    if verb in DO and rest and (denied or (len(rest) == 1 and dictionary.tense(rest[0]))):
        tensed = dictionary.inflected(rest[0], "VBD") if verb == "did" else rest[0]
        return _affirmed([Word(tensed), *rest[1:]], False)
    if verb in MODALS and (listing := _listing(rest)) and _are_verb_phrases(listing[1]):
        return _joined(listing[0], [verb_phrase([words[0], *part]) for part in listing[1]])
    if not rest and verb in ("exist", "exists"):
        return EVERYTHING
    if not rest and verb in AUXILIARIES:
        raise Unreadable(f'something is missing after "{verb}"; write it out')
    if rest and verb in ("lack", "lacks"):
        return complement(_affirmed([Word("have"), *rest], False))
    if verb in ("fail", "fails") and (failed := after(rest, "to")):
        return complement(_affirmed(failed, False))
    if len(rest) > 1 and rest[0] == "no" and not denied:
        return complement(_affirmed([words[0], *rest[1:]], False))
    if verb not in MODALS and dictionary.tense(verb) != "past" and verb:
        words = [Word(dictionary.infinitive(verb)), *rest]
    return replace(phrase(words), verb=True)


def predicate(words: Words, past: bool = False) -> Expression:
    """What follows "is" or "are"."""
    if listing := _listing(words):
        return _joined(listing[0], [predicate(part, past) for part in listing[1]])
    if len(words) > 1 and words[0] in WITH:
        return clause(words)
    if lacked := after(words, "of no"):
        return complement(noun_phrase([words[0], *lacked], past=past))
    if deed := after(words, "able to", "unable to"):
        able = verb_phrase([Word("can"), *deed])
        return able if words[0] == "able" else complement(able)
    if words[1:] and words[0] in NEGATIONS | EMPTY_ADVERBS:
        rest = predicate(words[1:], past)
        return complement(rest) if words[0] in NEGATIONS else rest
    if other := after(words, "no", "other than"):  # "is no fool"
        return complement(noun_phrase(other, past=past))
    members = after(words, "a member of", "an element of", "members of", "elements of", "in")
    if members and len(members) == 1 and len(members[0].text) == 1:
        words = members
    return noun_phrase(after(words, "one of", "among") or words, past=past)


def _listing(words: Words) -> tuple[set[Word], list[list[Word]]] | None:
    """The joining words and the parts of "A, B and C", "either A or B" or "neither A nor B"."""
    joiners = {*words} & {"and", "or", "nor", "but"}
    if not joiners or (joiners == {"nor"}) != (words[0] == "neither"):
        return None
    parts: list[list[Word]] = [[]]
    for each in words[words[0] in ("both", "either", "neither") :]:
        if each not in joiners:
            parts[-1].append(each)
        if each in joiners or each.comma:
            parts.append([])
    parts = [*filter(None, parts)]
    in_clause = any(each in RELATIVES for part in parts[:-1] for each in part)
    return (joiners, parts) if len(parts) > 1 and not in_clause else None


def _joined(joiners: set[Word], regions: list[Expression]) -> Expression:
    if joiners <= {"and", "but"}:
        return both(*regions)
    if len(joiners) > 1:
        raise Unreadable('it has both "and" and "or", which can be grouped in two ways')
    return Expression("or", (*regions,)) if "or" in joiners else both(*map(complement, regions))


def _are_verb_phrases(parts: list[list[Word]]) -> bool:
    """In "eat fish and chips" they are not."""
    first, *later = (part[0] for part in parts)
    if first in AUXILIARIES or AUXILIARIES.issuperset(later):
        return AUXILIARIES.issuperset(later)
    nouns = any(dictionary.is_noun(w) or dictionary.is_adjective(w) for w in later)
    return all(map(opens_verb_phrase, [first, *later])) and (len(parts[0]) == 1 or not nouns)
