"""The error that users can mend themselves."""


class InputError(ValueError):
    """A parameter or an input file is wrong. The message names the cause; the CLI exits 2."""
