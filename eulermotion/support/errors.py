"""The errors and warnings that users see."""


class EulerMotionError(Exception):
    """A failure whose message is all that the user needs."""


class InputError(EulerMotionError, ValueError):
    """Bad input. The message names the file, the place and the cause."""


class OutputError(EulerMotionError):
    """An output could not be written. Any older file of that name is whole."""


class EulerMotionWarning(UserWarning):
    """The work went on, but the user should know how."""


class FileWarning(EulerMotionWarning):
    """What became of a user's file. A command says it even among many others, or after an error."""
