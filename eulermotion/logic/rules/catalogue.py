"""Every rule, by each of its names."""

import re

from eulermotion.logic.rules import joining, sentential, unitary
from eulermotion.logic.rules.rule import Rule

RULES = {
    name: rule
    for module in (unitary, joining, sentential)
    for rule in vars(module).values()
    if isinstance(rule, Rule)
    for name in (rule.name, *rule.also)
}
# What "inconsistency" is when it is given two diagrams.
CONTRADICTION = Rule("inconsistency", joining.contradiction, paired=True, merges=True)
BY_NAME = RULES | {"contradiction": CONTRADICTION}  # as the package itself asks for them


def label_for(name: str) -> str:
    return name.capitalize().replace("morgan", "Morgan")


def spelt_plainly(name: str) -> str:
    """ "IntroShadedZone" and "intro_shaded_zone" are "intro shaded zone"."""
    return re.sub("[-_ ]+|(?<=[a-z])(?=[A-Z])", " ", name).lower()
