"""The error of `catlib.stats`, which imports nothing from the rest of catlib."""


class DataError(ValueError):
    """The data or an argument cannot support the method asked for. The CLI exits 2."""
