"""How every command ends: one message, the right status, and nothing left half done."""

import signal
import sys
import threading
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, NoReturn

import click

from eulermotion.support.errors import EulerMotionError, EulerMotionWarning, FileWarning, InputError

BAD_INPUT = 2
FAILED = 1
UNDECIDED = 3
MOST_LINES = 5  # of warnings or of concessions; more would bury what matters

_STOPS = [
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
]


class Stopped(BaseException):
    """A signal, raised so that unwinding removes drafts and ends encoders."""


class Outcome(int):
    """The exit status of a command that ran to its end."""


class GuardedGroup(click.Group):
    _is_program = False  # rather than a call from another program, which gets its signals back

    def main(self, args: Sequence[str] | None = None, *more: Any, **keywords: Any) -> Any:
        self._is_program = args is None
        return super().main(args, *more, **keywords)

    def invoke(self, ctx: click.Context) -> Any:
        signals: list[int] = []
        try:
            with _stoppable(signals, self._is_program), warnings_at_the_end():
                outcome = super().invoke(ctx)
        except BaseException as error:
            if signals:  # a library may have turned the stop into an error of its own
                _end("stopped", 128 + signals[0])
            if isinstance(error, click.UsageError):
                _end(f"error: {error.format_message()}", BAD_INPUT)
            if isinstance(error, EulerMotionError):
                _end(f"error: {error}", BAD_INPUT if isinstance(error, InputError) else FAILED)
            if isinstance(error, MemoryError):
                _end("error: out of memory", FAILED)
            raise
        if isinstance(outcome, Outcome) and outcome:
            sys.exit(int(outcome))


def say_briefly(kind: str, messages: Sequence[str]) -> None:
    for message in messages[:MOST_LINES]:
        click.echo(f"eulermotion: {kind}: {message}", err=True)
    if len(messages) > MOST_LINES:
        click.echo(f"eulermotion: {kind}: and {len(messages) - MOST_LINES} more", err=True)


def _end(message: str, status: int) -> NoReturn:
    click.echo(f"eulermotion: {message}", err=True)
    sys.exit(status)


@contextmanager
def warnings_at_the_end() -> Iterator[None]:
    """Keeps them out of the progress bar, and away from an error's one message."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("default", EulerMotionWarning)
        try:
            yield
        finally:
            for note in (w.message for w in caught if w.category is FileWarning):
                say_briefly("note", [str(note)])
    ours = [str(w.message) for w in caught if w.category is EulerMotionWarning]
    say_briefly("warning", list(dict.fromkeys(ours)))
    for other in caught:
        if not issubclass(other.category, EulerMotionWarning):
            warnings.showwarning(other.message, other.category, other.filename, other.lineno)


@contextmanager
def _stoppable(signals: list[int], is_program: bool) -> Iterator[None]:
    """Turn a request to stop into Stopped, and note its number."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return

    def stop(number: int, _: object) -> None:
        signals.append(number)
        error = sys.exception()
        while error and not isinstance(error, Stopped):
            error = error.__context__
        if not error:  # a second Ctrl-C lets the tidying finish
            raise Stopped

    def swallowed(unraisable: Any) -> None:
        # Python drops an exception in a callback from C, and the compiler makes many such calls.
        if unraisable.exc_type is not Stopped:
            usual_hook(unraisable)
            return
        again = threading.Timer(0.02, signal.raise_signal, signals[:1])
        again.daemon = True
        again.start()

    heeded = [number for number in _STOPS if signal.getsignal(number) is not signal.SIG_IGN]
    usual = {number: signal.signal(number, stop) for number in heeded}
    usual_hook, sys.unraisablehook = sys.unraisablehook, swallowed
    try:
        yield
    finally:
        sys.unraisablehook = usual_hook
        for number, handler in usual.items():
            # On the way out, Python's own handler would give a traceback or another status.
            signal.signal(number, signal.SIG_IGN if signals and is_program else handler)
