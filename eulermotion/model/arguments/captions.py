"""Tells a caption that was made for a step from one that its author wrote."""


class AutomaticCaption(str):
    """What a step of a proof does, in words. Options that turn off captions leave it out."""

    __slots__ = ()
