"""What traditional logic calls an argument: its mood and figure, or its fallacy."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from eulermotion.model.arguments.claims import FIGURES, Claim
from eulermotion.model.expressions import EVERYTHING, Expression, complement
from eulermotion.support.words import listed, opening

# By figure. The vowels of each name are its mood.
_NAMES = (
    "Barbara Celarent Darii Ferio Barbari Celaront",
    "Cesare Camestres Festino Baroco Cesaro Camestros",
    "Darapti Disamis Datisi Felapton Bocardo Ferison",
    "Bramantip Camenes Dimaris Fesapo Fresison Camenos",
)
_EXISTENTIAL = "existential fallacy"


class _Sentence(NamedTuple):
    kind: str  # A, E, I or O
    subject: Expression | str  # an individual counts as a term, all of which is spoken of
    predicate: Expression

    @property
    def terms(self) -> tuple[Expression | str, Expression]:
        return self.subject, self.predicate

    @property
    def negative(self) -> bool:
        return self.kind in "EO"

    def distributes(self, term: Expression | str) -> bool:
        return self.kind in ("AE" if term == self.subject else "EO")


def form_of(premises: Sequence[Claim], conclusion: Claim, valid: bool) -> list[str]:
    """Such as ["AAA-1, Barbara"] or ["AAA-2", "Fallacy: undistributed middle"], or nothing."""
    sentences = [found for claim in (*premises, conclusion) if (found := _categorical(claim))]
    if len(sentences) <= len(premises) or len(sentences) not in (2, 3):
        return []
    *given, last = sentences
    if len(given) == 1:
        return [] if valid else _fallacies([*_immediate(given[0], last)])
    terms = {term for sentence in sentences for term in sentence.terms}
    major, minor = given if last.predicate in given[0].terms else given[::-1]
    letters = {last.subject: "S", last.predicate: "P"}
    shape = tuple("".join(letters.get(term, "M") for term in s.terms) for s in (major, minor))
    if len(terms) != 3 or shape not in FIGURES:
        # Terms that share a set, such as a term and its opposite, may still be reduced to three.
        names = [n for t in terms for n in ([t] if isinstance(t, str) else t.names)]
        four = not valid and len(terms) == len(names) == len({*names}) == 4
        return _fallacies(["four terms"] * four)
    mood, figure = major.kind + minor.kind + last.kind, FIGURES.index(shape)
    form = f"{mood}-{figure + 1}"
    if not valid:
        return [form, *_fallacies([*_broken_rules(major, minor, last)] or [_EXISTENTIAL])]
    names = [n for n in _NAMES[figure].split() if [v for v in n.upper() if v in "AEIO"] == [*mood]]
    # An individual exists and is one, so a form that fails for sets may hold for it.
    return [f"{form}, {names[0]}"] if names else []


def _categorical(claim: Claim) -> _Sentence | None:
    form, subject, said = claim.form, claim.individual or claim.subject, claim.predicate
    if claim.in_signs or EVERYTHING in (subject, said) or subject == said:
        return None
    if form in ("is", "some", "not all") and said.op == "not":
        return _Sentence({"is": "E", "some": "O", "not all": "I"}[form], subject, complement(said))
    kind = {"all": "A", "is": "A", "no": "E", "some": "I", "not all": "O"}.get(form)
    return _Sentence(kind, subject, said) if kind else None


def _immediate(premise: _Sentence, conclusion: _Sentence) -> Iterator[str]:
    kinds, turned = premise.kind + conclusion.kind, premise.terms == conclusion.terms[::-1]
    if turned and kinds in ("AA", "OO"):
        yield "illicit conversion"
    elif (turned or premise.terms == conclusion.terms) and kinds in ("AI", "EO"):
        yield _EXISTENTIAL


def _broken_rules(major: _Sentence, minor: _Sentence, last: _Sentence) -> Iterator[str]:
    middle = next(term for term in major.terms if term != last.predicate)
    if not (major.distributes(middle) or minor.distributes(middle)):
        yield "undistributed middle"
    for name, premise, term in (("major", major, last.predicate), ("minor", minor, last.subject)):
        if last.distributes(term) and not premise.distributes(term):
            yield f"illicit {name}"
    negatives = major.negative + minor.negative
    if negatives == 2:
        yield "exclusive premises"
    elif negatives and not last.negative:
        yield "affirmative conclusion from a negative premise"
    elif last.negative and not negatives:
        yield "negative conclusion from affirmative premises"


def _fallacies(names: Sequence[str]) -> list[str]:
    if names == [_EXISTENTIAL]:
        return [opening(_EXISTENTIAL)]
    return [f"Fallac{'ies' if names[1:] else 'y'}: {listed(names)}"] if names else []
