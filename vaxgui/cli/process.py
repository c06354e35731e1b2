"""What can befall a command from outside: an output that closes or fills, and Ctrl-C."""

import errno
import io
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress
from typing import Any, TextIO

from vaxgui.core.errors import InputError

INTERRUPTED = 130
# The reader has seen enough. Windows calls that an invalid argument.
_CLOSED = (errno.EPIPE, errno.EINVAL)


class GuardedStream:
    """Drops what it cannot write, so that the command goes on and saves what it was asked to."""

    def __init__(self, stream: TextIO | None) -> None:
        self._stream = stream or io.StringIO()
        self._error: OSError | None = None
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")

    def __getattr__(self, name: str) -> Any:
        return getattr(self._stream, name)

    def write(self, text: str) -> int:
        self._attempt(self._stream.write, text)
        return len(text)

    def flush(self) -> None:
        self._attempt(self._stream.flush)

    def check(self) -> None:
        """Raises if output that somebody wanted was lost."""
        self.flush()
        if self._error and self._error.errno not in _CLOSED:
            from vaxgui.files.atomic import cause_of

            raise InputError(f"The output cannot be written: {cause_of(self._error)}.")

    def _attempt(self, action: Callable[..., object], *arguments: str) -> None:
        try:
            action(*arguments)
        except OSError as error:
            self._error = self._error or error
            # Python would otherwise try again as it exits, and complain.
            with suppress(OSError), open(os.devnull, "wb") as nowhere:  # noqa: PTH123
                os.dup2(nowhere.fileno(), self._stream.fileno())


@contextmanager
def guarded_streams() -> Iterator[GuardedStream]:
    """Gives standard output."""
    output: Any = GuardedStream(sys.stdout)
    notes: Any = GuardedStream(sys.stderr)
    with redirect_stdout(output), redirect_stderr(notes):
        try:
            yield output
        finally:
            output.flush()
            notes.flush()


@contextmanager
def ending_at_once_if_interrupted() -> Iterator[None]:
    """For imports: a compiled library turns KeyboardInterrupt into an error of its own."""
    usual = signal.getsignal(signal.SIGINT) is signal.default_int_handler
    if not usual or threading.current_thread() is not threading.main_thread():
        yield
        return
    signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
