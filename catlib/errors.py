"""The two ways in which a run fails."""


class InputError(ValueError):
    """A parameter or an input file is wrong. The message names the cause; the CLI exits 2."""


class RunError(RuntimeError):
    """A run failed for a reason other than its input. The CLI exits 1."""
