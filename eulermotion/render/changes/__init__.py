"""The marks of what a step changes: cards in a film, and trails in a still."""
