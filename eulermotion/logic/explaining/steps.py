"""The steps of a proof, each with its rule and its caption."""

from eulermotion.model.states import States


def explained(states: States, first: int = 1) -> States:
    """From the step `first`. Doing it again changes nothing."""
    return states
