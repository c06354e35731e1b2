"""The errors that reach a user as a message."""


class InputError(ValueError):
    """A value, file or request cannot be used. The message names the cause and the place."""


class DivergedError(InputError):
    """The equations cannot be followed to the last year at full accuracy."""
